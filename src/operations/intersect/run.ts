import { counted, pointText } from '../../errors.js';
import { centre, type Box } from '../../math/box.js';
import { add, clamp, DEGREE, dot, length, type Vec3 } from '../../math/vec3.js';
import type { Model } from '../../model/model.js';
import { partOf } from '../../patches/rect.js';
import type { Steps } from '../../steps.js';
import { borderNodes } from './borders.js';
import { mayHold, rootOf } from './cell.js';
import { coveredAt, restingCorners } from './contact.js';
import { spursOf, withoutDoubles } from './doubles.js';
import { gather, overlapTest, type Marks } from './gather.js';
import type { Branch, Intersection, IntersectOptions } from './index.js';
import type { Piece } from './march.js';
import { finderOf, type Finder } from './nearby.js';
import { innermostOf, isOnSides, swapped, type Scales } from './node.js';
import { search } from './search.js';
import { planeSheet, sheetsOf, type Sheet } from './sheet.js';
import type { Spot } from './spot.js';
import { stitch } from './stitch.js';
import { rehomed, Tracer } from './tracer.js';

/** A plane with a unit normal. */
export type UnitPlane = { normal: Vec3; offset: number };

function scalesOf(models: Model[], origin: Vec3, { tolerance, joinTolerance, maxTurn = 2 }: IntersectOptions): Scales {
  const size = Math.min(...models.map((model) => model.size));
  const extent = Math.max(...models.map((model) => model.size));
  const touch = Math.max(tolerance ?? 1e-11 * size, 2 ** -49 * length(origin), 2 ** -43 * extent);
  // Trimmed faces meet only as well as their trims were fitted. The pieces of a subdivision surface meet exactly.
  const looseness = Math.max(
    ...models.map(({ source, structure }) => (source.subdivision ? 0 : (structure.accuracy ?? 0))),
  );
  const join = Math.max(joinTolerance ?? clamp(looseness, 1e-6 * size, 1e-4 * size), 100 * touch);
  const bridge = Math.max(5e-3 * size, 10 * join);
  return { size, noise: 2 ** -51 * extent, touch, join, bridge, turn: maxTurn * DEGREE };
}

function placeOf({ sheet: { patch, patchRect, rect, placement }, uv }: Spot): Branch['onA'][number] {
  const [s, t] = uv.map((x) => clamp(x));
  const [u, v] = partOf(patchRect, partOf(rect, [s, t, s, t])).map((x) => clamp(x));
  return placement === undefined ? { patch, u, v } : { patch, u, v, placement };
}

/** The sheets of the two surfaces, and a finder for each. */
interface Sides {
  sheets: Sheet[][];
  near: Finder<Sheet>[];
}

function* sidesOf(a: Model, b: Model | UnitPlane, origin: Vec3, { bridge }: Scales): Steps<Sides> {
  const sheets = [yield* sheetsOf(a, origin)];
  if ('normal' in b) {
    const level = b.offset - dot(b.normal, origin);
    const reachOf = ({ min, max }: Box): number =>
      b.normal.reduce((sum, x, k) => sum + (Math.abs(x) * (max[k] - min[k])) / 2, bridge);
    sheets[0] = sheets[0].filter(({ box }) => Math.abs(dot(b.normal, centre(box)) - level) <= reachOf(box));
    sheets.push([planeSheet(b.normal, level, a.size)]);
  } else sheets.push(yield* sheetsOf(b, origin));
  return { sheets, near: sheets.map((own) => finderOf(own, ({ box }) => box)) };
}

/**
 * The sheets that lie wholly in the other surface, which have nothing more to show. Skipping them spares a model
 * against itself the tangency along every one of its seams.
 */
function* coveredOf({ sheets, near }: Sides, marks: Marks, scales: Scales): Steps<Set<Sheet>> {
  const covered = new Set<Sheet>();
  let count = 0;
  for (const [k, own] of sheets.entries()) {
    const nearOther = (point: Vec3): Sheet[] =>
      near[1 - k](point, scales.touch).filter((sheet) => mayHold(rootOf(sheet), point, scales.touch));
    for (const sheet of own.filter(({ patch }) => patch >= 0)) {
      if (count++ % 16 === 0) yield { done: count / (sheets[0].length + sheets[1].length), step: 'finding overlaps' };
      const node = coveredAt(sheet, nearOther, scales);
      if (node) covered.add(sheet);
      if (node) marks.overlaps.push(node);
      else marks.dots.push(...restingCorners(sheet, nearOther, scales));
    }
  }
  return covered;
}

/** Traces every pair of sheets whose boxes meet. `sampled` counts the pairs that bounds could not settle. */
function* traceAll(sides: Sides, marks: Marks, scales: Scales): Steps<{ pieces: Piece[]; sampled: number }> {
  const covered = yield* coveredOf(sides, marks, scales);
  const isFree = (sheet: Sheet): boolean => !covered.has(sheet);
  const near = sides.near.map(
    (find): Finder<Sheet> =>
      (place, reach) =>
        find(place, reach).filter(isFree),
  );
  const [tracer, sheetsA] = [new Tracer(scales), sides.sheets[0].filter(isFree)];
  let sampled = 0;
  for (const [index, sheetA] of sheetsA.entries()) {
    const done = index / sheetsA.length;
    if (index % 256 === 0) yield { done, step: 'intersecting' };
    for (const sheetB of near[1](sheetA.box, scales.join)) {
      yield { done, step: 'intersecting' };
      const { seeds, touches, overlap, isSampled } = yield* search(sheetA, sheetB, scales, done);
      if (overlap) marks.overlaps.push(overlap);
      if (touches.length > 0) marks.touches.push(touches);
      else if (isSampled) sampled++;
      yield* tracer.grow(seeds, done);
      if (overlap || touches.length > 0) continue;
      const ends = [...borderNodes(sheetA, sheetB, scales), ...borderNodes(sheetB, sheetA, scales).map(swapped)];
      yield* tracer.grow(ends, done);
    }
    sheetA.root = undefined;
  }
  yield* tracer.followSeams(near);
  marks.dots = marks.dots.concat(tracer.dots);
  return { pieces: yield* withoutDoubles(tracer.pieces, scales), sampled };
}

function warningsOf(looseEnds: Vec3[], sampled: number): string[] {
  const warnings = [];
  if (looseEnds.length > 0) {
    const [places, first] = [counted(looseEnds.length, 'place'), pointText(looseEnds[0], 6)];
    warnings.push(`branches stop at a seam, with no curve beyond it, in ${places}, first at ${first}`);
  }
  if (sampled > 0) {
    const pairs = counted(sampled, 'pair');
    warnings.push(
      `bounds could not tell ${pairs} of close spans apart, and sampling may have missed a tiny loop there`,
    );
  }
  return warnings;
}

export function* intersectSteps(a: Model, b: Model | UnitPlane, options: IntersectOptions): Steps<Intersection> {
  const models = 'normal' in b ? [a] : [a, b];
  const origin = centre(models.reduce((p, q) => (q.size < p.size ? q : p)).bounds);
  const scales = scalesOf(models, origin, options);
  const sides = yield* sidesOf(a, b, origin, scales);
  const marks: Marks = { overlaps: [], touches: [], edges: [], dots: [] };
  const traced = yield* traceAll(sides, marks, scales);

  const spurs = spursOf(traced.pieces, scales);
  const pieces = traced.pieces.filter((piece) => !spurs.has(piece));
  for (const { nodes } of spurs) marks.dots.push(innermostOf(nodes));

  const isOverlapped = overlapTest(marks.overlaps, scales);
  const placed = (point: Vec3): Vec3 => add(point, origin);
  const [branches, looseEnds]: [Branch[], Vec3[]] = [[], []];
  for (const chain of stitch(pieces, scales).sort((p, q) => q.length - p.length)) {
    yield { done: 1, step: 'joining' };
    const loose = chain.looseEnds.filter(({ position }) => !isOverlapped(position));
    // A curve along a crease, from which no curve leads on, is an edge that rests on the other surface.
    if (loose.length === 2 && isOnSides(chain.nodes, scales)) {
      marks.edges.push(chain.nodes);
      continue;
    }
    looseEnds.push(...loose.map(({ position }) => placed(position)));
    const nodes = chain.nodes.map((node) => rehomed(node, sides.near, scales));
    branches.push({
      closed: chain.closed,
      length: chain.length,
      points: nodes.map(({ position }) => placed(position)),
      onA: nodes.map((node) => placeOf(node.a)),
      onB: 'normal' in b ? [] : nodes.map((node) => placeOf(node.b)),
      gap: chain.gap,
    });
  }
  const contacts = gather(marks, pieces, scales).map(({ kind, points }) => ({ kind, points: points.map(placed) }));
  yield { done: 1, step: 'joining' };
  return { branches, contacts, warnings: warningsOf(looseEnds, traced.sampled) };
}
