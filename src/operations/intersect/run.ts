import { counted } from '../../errors.js';
import { boxOf, centre } from '../../math/box.js';
import { add, clamp, DEGREE, distance, length, type Vec3 } from '../../math/vec3.js';
import type { Model } from '../../model/model.js';
import { UNIT_SQUARE } from '../../patches/kind.js';
import { partOf } from '../../patches/rect.js';
import type { Steps } from '../../steps.js';
import { borderNodes } from './borders.js';
import { coveredAt, footOn } from './contact.js';
import { gather, overlapTest, type Marks } from './gather.js';
import type { Branch, Intersection, IntersectOptions } from './index.js';
import { trace, type Piece } from './march.js';
import { finderOf, type Finder } from './nearby.js';
import { isOnSheets, isTangential, locateOn, nearest, nodeOf, outsideOf, settle } from './node.js';
import type { Node, Scales } from './node.js';
import { search, seedWithin } from './search.js';
import { planeSheet, sheetsOf, type Sheet } from './sheet.js';
import type { Spot } from './spot.js';
import { endsOf, isSameBodies, lengthOf, stitch, withoutDoubles } from './stitch.js';

/** A plane with a unit normal. */
export type UnitPlane = { normal: Vec3; offset: number };

function scalesOf(models: Model[], origin: Vec3, { tolerance, joinTolerance, maxTurn = 2 }: IntersectOptions): Scales {
  const size = Math.min(...models.map((model) => model.size));
  const extent = Math.max(...models.map((model) => model.size));
  const touch = Math.max(tolerance ?? 1e-11 * size, 2 ** -49 * length(origin), 2 ** -43 * extent);
  const join = Math.max(joinTolerance ?? 1e-6 * size, 100 * touch);
  const bridge = Math.max(5e-3 * size, 10 * join);
  return { size, noise: 2 ** -51 * extent, touch, join, bridge, turn: maxTurn * DEGREE };
}

/** The pieces traced so far. */
class Tracer {
  readonly pieces: Piece[] = [];
  readonly dots: Node[] = [];
  private readonly onSheet = new Map<Sheet, Piece[]>();

  constructor(private readonly scales: Scales) {}

  /** Traces from each seed that lies on no piece of its own two sheets. */
  *grow(seeds: Node[], done: number): Steps<void> {
    const { scales, onSheet } = this;
    for (const seed of seeds.sort((p, q) => outsideOf(p) - outsideOf(q))) {
      const known = onSheet.get(seed.a.sheet) ?? onSheet.set(seed.a.sheet, []).get(seed.a.sheet)!;
      const holds = ({ nodes }: Piece): boolean =>
        nodes[0].b.sheet === seed.b.sheet && locateOn(nodes, seed.position, scales.join, scales) !== undefined;
      if (seed.a.isSingular || seed.b.isSingular || known.some(holds)) continue;
      const piece = yield* trace(seed, scales, done);
      known.push(piece);
      if (lengthOf(piece.nodes) > 3 * scales.join) this.pieces.push(piece);
      else this.dots.push(piece.nodes.reduce((p, q) => (outsideOf(q) < outsideOf(p) ? q : p)));
    }
  }

  /** A curve that stops at a seam must go on. This finds the pieces that only clip a sheet, which cells can pass over. */
  *followSeams(near: Finder<Sheet>[]): Steps<void> {
    const { scales, pieces } = this;
    for (let from = 0, round = 0; from < pieces.length && round < 50; round++) {
      const nearEnd = finderOf(pieces.flatMap(endsOf), ({ node }) => boxOf(node.position));
      const ends = pieces.slice(from).flatMap(endsOf);
      from = pieces.length;
      for (const { node, piece, ending, heading } of ends) {
        const mates = nearEnd(node.position, 3 * scales.join).filter((end) => isSameBodies(end.node, node));
        const isMet = mates.some((end) => end.piece !== piece && distance(end.heading, heading) > 0.1);
        if (ending !== 'seam' || isMet) continue;
        yield { done: 1, step: 'intersecting' };
        const [feetA, feetB] = [node.a, node.b].map(({ sheet }, k) =>
          near[k](node.position, 10 * scales.join)
            .filter(({ body }) => body === sheet.body)
            .map((other) => footOn(other, node.position, scales))
            .filter(({ position }) => distance(position, node.position) < scales.bridge),
        );
        const seeds = feetA.flatMap((a) =>
          feetB.flatMap((b) => {
            const start = nodeOf(a, b);
            return [
              settle(start, nearest, scales) ?? [],
              seedWithin(start, [UNIT_SQUARE, UNIT_SQUARE], scales) ?? [],
            ].flat();
          }),
        );
        yield* this.grow(
          seeds.filter((seed) => isOnSheets(seed, scales) && !isTangential(seed, scales, 2)),
          1,
        );
      }
    }
  }
}

function placeOf({ sheet: { patch, patchRect, rect, placement }, uv }: Spot): Branch['onA'][number] {
  const [s, t] = uv.map((x) => clamp(x));
  const [u, v] = partOf(patchRect, partOf(rect, [s, t, s, t])).map((x) => clamp(x));
  return placement === undefined ? { patch, u, v } : { patch, u, v, placement };
}

export function* intersectSteps(a: Model, b: Model | UnitPlane, options: IntersectOptions): Steps<Intersection> {
  const models = 'normal' in b ? [a] : [a, b];
  const origin = centre(models.reduce((p, q) => (q.size < p.size ? q : p)).bounds);
  const scales = scalesOf(models, origin, options);
  const sheetsA = yield* sheetsOf(a, origin);
  const sheetsB = 'normal' in b ? [planeSheet(b.normal, b.offset, a.bounds, a.size)] : yield* sheetsOf(b, origin);
  const near = [sheetsA, sheetsB].map((sheets) => finderOf(sheets, ({ box }) => box));

  // A sheet that lies wholly in the other surface has nothing more to show. Skipping it spares a model against itself
  // the tangency along every one of its seams.
  const [covered, overlaps] = [new Set<Sheet>(), [] as Node[]];
  for (const [k, sheets] of [sheetsA, sheetsB].slice(0, models.length).entries()) {
    for (const [index, sheet] of sheets.entries()) {
      if (index % 16 === 0) yield { done: (k + index / sheets.length) / models.length, step: 'finding overlaps' };
      const node = coveredAt(sheet, (point) => near[1 - k](point, scales.touch), scales);
      if (!node) continue;
      covered.add(sheet);
      overlaps.push(node);
    }
  }

  const tracer = new Tracer(scales);
  const marks: Marks = { overlaps, touches: [], dots: tracer.dots };
  let sampled = 0;
  for (const [index, sheetA] of sheetsA.entries()) {
    const done = index / sheetsA.length;
    for (const sheetB of covered.has(sheetA) ? [] : near[1](sheetA.box, scales.join)) {
      if (covered.has(sheetB)) continue;
      yield { done, step: 'intersecting' };
      const { seeds, touches, overlap, isSampled } = yield* search(sheetA, sheetB, scales, done);
      if (overlap) overlaps.push(overlap);
      if (overlap) continue;
      if (touches.length > 0) marks.touches.push(touches);
      else if (isSampled) sampled++;
      yield* tracer.grow(seeds, done);
      if (touches.length > 0) continue;
      const fromB = borderNodes(sheetB, sheetA, scales).map((node) => nodeOf(node.b, node.a));
      yield* tracer.grow([...borderNodes(sheetA, sheetB, scales), ...fromB], done);
    }
    sheetA.root = undefined;
  }
  const isFree = (sheet: Sheet): boolean => !covered.has(sheet);
  yield* tracer.followSeams(near.map((find) => (place, reach) => find(place, reach).filter(isFree)));

  const pieces = yield* withoutDoubles(tracer.pieces, scales);
  const chains = stitch(pieces, scales).sort((p, q) => q.length - p.length);
  const contacts = gather(marks, pieces, scales);
  const placed = (point: Vec3): Vec3 => add(point, origin);
  const branches = chains.map(({ closed, length, gap, nodes }) => ({
    closed,
    length,
    gap,
    points: nodes.map(({ position }) => placed(position)),
    onA: nodes.map((node) => placeOf(node.a)),
    onB: 'normal' in b ? [] : nodes.map((node) => placeOf(node.b)),
  }));

  const warnings = [];
  const isOverlapped = overlapTest(overlaps, scales);
  const loose = chains.flatMap(({ looseEnds }) => looseEnds).filter(({ position }) => !isOverlapped(position));
  if (loose.length > 0) {
    const first = placed(loose[0].position).map((x) => Number(x.toPrecision(6)));
    warnings.push(
      `branches stop at a seam, with no curve beyond it, in ${counted(loose.length, 'place')}, first at (${first.join(', ')})`,
    );
  }
  if (sampled > 0)
    warnings.push(
      `${counted(sampled, 'pair')} of spans run too close to be told apart by bounds, and were sampled: a tiny loop may be missing there`,
    );
  yield { done: 1, step: 'joining' };
  return { branches, contacts: contacts.map(({ kind, points }) => ({ kind, points: points.map(placed) })), warnings };
}
