import { counted } from '../../errors.js';
import { centre } from '../../math/box.js';
import { add, clamp, DEGREE, length, type Vec3 } from '../../math/vec3.js';
import type { Model } from '../../model/model.js';
import { partOf } from '../../patches/rect.js';
import type { Steps } from '../../steps.js';
import { borderNodes } from './borders.js';
import { coveredAt, restingCorners } from './contact.js';
import { gather, overlapTest, type Marks } from './gather.js';
import type { Branch, Intersection, IntersectOptions } from './index.js';
import { finderOf } from './nearby.js';
import { swapped, type Node, type Scales } from './node.js';
import { search } from './search.js';
import { planeSheet, sheetsOf, type Sheet } from './sheet.js';
import type { Spot } from './spot.js';
import { stitch, withoutDoubles } from './stitch.js';
import { rehomed, Tracer } from './tracer.js';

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
  const tracer = new Tracer(scales);
  for (const [k, sheets] of [sheetsA, sheetsB].slice(0, models.length).entries()) {
    for (const [index, sheet] of sheets.entries()) {
      if (index % 16 === 0) yield { done: (k + index / sheets.length) / models.length, step: 'finding overlaps' };
      const nearOther = (point: Vec3): Sheet[] => near[1 - k](point, scales.touch);
      const node = coveredAt(sheet, nearOther, scales);
      if (!node) tracer.dots.push(...restingCorners(sheet, nearOther, scales));
      if (!node) continue;
      covered.add(sheet);
      overlaps.push(node);
    }
  }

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
      const fromB = borderNodes(sheetB, sheetA, scales).map(swapped);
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
  for (const [index, chain] of chains.entries()) {
    yield { done: index / chains.length, step: 'joining' };
    chain.nodes = chain.nodes.map((node) => rehomed(node, near, scales));
  }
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
