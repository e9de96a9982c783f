// One face, from its loops to its cells.
import { trackPoint, trackRange, trackSteps } from '../../curves/track.js';
import { PatchloomError } from '../../errors.js';
import { diagonal, emptyBox, growBox } from '../../math/box.js';
import {
  addScaled,
  cross,
  distance,
  length,
  perpendicular,
  pointAt,
  sub,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import type { BrepEdge, BrepFace, BrepPart } from '../../model/brep.js';
import { isCoordinate } from '../../model/model.js';
import { CREASE, SMOOTH } from '../../model/topology.js';
import { leaning } from './lean.js';
import { outlineOf, type Bound, type Outline } from './outline.js';
import { shapeCell } from './shape-cells.js';
import { laySheet, sheetJet, type Layout, type Place, type Sheet } from './sheet.js';
import { sheetOf } from './sheets.js';
import type { Rail, Stretch } from './stretch.js';
import { sweep, type Cell } from './sweep.js';
import { slackOf, type Precision } from './trace.js';

export interface CutFace {
  sheet: Sheet;
  layout: Layout;
  cells: Cell[];
  /** The stretches of its edges that have no length on it. */
  vanished: Stretch[];
  /** How far its edges lie from its surface and from each other. */
  gap: number;
}

/** Points of each edge that show its shape, both ends included. */
export const samplesOf = ({ curve }: BrepEdge): Vec3[] => trackSteps(curve, 2).map((t) => trackPoint(curve, t));

/** Each try has its own share of the usual snapping distance, and every other one sweeps another way. */
const SNAPS = [1, 1, 1 / 32, 1 / 32, 8, 8, 1 / 1024, 64];

/** Systems disagree on the normal of the inner part of a torus that crosses its axis. The smaller face is meant. */
export function cutFace(...[face, ...rest]: Parameters<typeof cutAsGiven>): CutFace {
  const cut = cutAsGiven(face, ...rest);
  const { sheet, cells } = cut;
  if (face.surface.type !== 'torus' || sheet.poles.length === 0 || face.loops.length === 0) return cut;
  const area = cells.reduce((sum, { bottom, top }) => sum + (top.xy[5] - bottom.xy[5]) * (top.xy[10] - top.xy[0]), 0);
  const isInner = sheet.counts[0] * sheet.counts[1] <= 8;
  const isComplement = isInner && area > 0.5 * sheet.counts[0] * sheet.counts[1] && cells.some(isBounded);
  return isComplement ? cutAsGiven({ ...face, isReversed: !face.isReversed }, ...rest) : cut;
}

const isBounded = ({ bottom, top, left, right }: Cell): boolean =>
  [bottom, top, ...left, ...right].some(({ rail }) => rail.edge !== undefined);

function cutAsGiven(face: BrepFace, part: BrepPart, samples: Vec3[][], accuracy: number, tolerance: number): CutFace {
  const { bounds, gap: jump } = boundsOf(face, part.edges, samples);
  const used = face.loops.flat().map((directed) => samples[directed >> 1]);
  const points = [
    ...used.map((own) => own[0]),
    ...used.flat(),
    ...(face.loneVertices ?? []).map((i) => part.vertices[i]),
  ];
  const box = emptyBox();
  for (const point of points) growBox(box, point);
  if (!points.every((point) => point.every(isCoordinate)))
    throw new PatchloomError('bad-number', 'an edge of it has a coordinate that is out of range');
  const size = points.length > 0 ? diagonal(box) : 0;
  if (jump > Math.max(0.05 * size, tolerance))
    throw new PatchloomError('bad-geometry', `a loop of it has a gap of ${jump.toPrecision(3)}`);
  const fine = Math.min(accuracy / 2, 1e-3 * size || Infinity);
  const joining = Math.max(4 * fine, Math.min(4 * Math.max(tolerance, jump), 1e-3 * size));
  const upright = uprightOf(used);

  let failure: unknown;
  const tried = <T>(work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof PatchloomError)) throw error;
      failure ??= error;
      return undefined;
    }
  };
  let [given, gap]: [Sheet?, number?] = [];
  for (const [attempt, share] of SNAPS.entries()) {
    const isOther = attempt % 2 === 1;
    if (!given || given.isFlat) {
      const direction = isOther && 'frame' in face.surface ? slanted(upright, face.surface.frame.z) : upright;
      given = sheetOf(face.surface, { points, size, upright: direction, tolerance: joining });
    }
    gap ??= Math.max(jump, gapOf(given, bounds, part.edges, Math.max(0.05 * size, tolerance)));
    const isSwapped = prefersSwap(given) !== (isOther && !given.isFlat);
    const layout = { isSwapped, isMirrored: isSwapped !== face.isReversed };
    const sheet = laySheet(given, layout);
    const loose = Math.min(gap, 2e-3 * size);
    const precision = {
      fit: Math.max(fine, loose / 2) * Math.min(1, 4 * share),
      snap: share * Math.max(fine / 2, loose),
    };
    const outline = tried(() => outlineOf(sheet, bounds, part.edges, precision));
    if (!outline) continue;
    const leant = sheet.isFlat ? undefined : leaning(sheet, outline, precision.fit);
    const cut =
      (leant && tried(() => cellsOf(sheet, leant, precision))) || tried(() => cellsOf(sheet, outline, precision));
    if (cut) return { sheet, layout, gap, ...cut };
  }
  throw failure;
}

/** The edges that are not seams, and the widest gap between one edge and the next. */
function boundsOf({ loops }: BrepFace, edges: BrepEdge[], samples: Vec3[][]): { bounds: Bound[]; gap: number } {
  const merged = new Map<number, number>();
  const find = (vertex: number): number => (merged.has(vertex) ? find(merged.get(vertex)!) : vertex);
  const uses = new Map<number, number[]>();
  let gap = 0;
  for (const loop of loops) {
    loop.forEach((directed, i) => {
      const [[a, aPoint], [b, bPoint]] = [directed ^ 1, loop[(i + 1) % loop.length]].map((leaving) => {
        const [{ start, end }, own] = [edges[leaving >> 1], samples[leaving >> 1]];
        return leaving & 1 ? ([end, own[own.length - 1]] as const) : ([start, own[0]] as const);
      });
      const { start, end } = edges[directed >> 1];
      // Some files list a loop's edges out of order, which does no harm if their vertices pair up.
      if (a === b || !isPairedUp(loop, edges)) {
        gap = Math.max(gap, distance(aPoint, bPoint));
        if (find(a) !== find(b)) merged.set(find(a), find(b));
      }
      const own = samples[directed >> 1];
      const isPoint = own.every((point) => distance(point, own[0]) === 0);
      if (isPoint && find(start) !== find(end)) merged.set(find(start), find(end));
      if (!isPoint) uses.set(directed >> 1, [...(uses.get(directed >> 1) ?? []), directed]);
    });
  }
  const bounds = [...uses]
    .filter(([, own]) => own.length % 2 === 1)
    .map(([edge, [directed]]): Bound => {
      const { start, end } = edges[edge];
      return { edge, isForward: (directed & 1) === 0, vertices: [find(start), find(end)] };
    });
  return { bounds, gap };
}

function isPairedUp(loop: number[], edges: BrepEdge[]): boolean {
  const odd = new Set<number>();
  for (const directed of loop)
    for (const vertex of [edges[directed >> 1].start, edges[directed >> 1].end])
      if (!odd.delete(vertex)) odd.add(vertex);
  return odd.size === 0;
}

/** Along the longest straight edge, or else such that the first vertex of a circle is its leftmost or rightmost point. */
function uprightOf(edges: Vec3[][]): Vec3 {
  const chords = edges.filter((own) => own.length === 2).map(([start, end]) => sub(end, start));
  if (chords.length > 0) return chords.reduce((a, b) => (length(b) > 1.001 * length(a) ? b : a));
  const [own] = edges;
  if (!own) return ZERO;
  const [before, after] = [sub(own[1], own[0]), sub(own[2], own[1])];
  // On a circle, the tangent at the start is the first chord turned back by half the angle to the next.
  const normal = unit(cross(before, after));
  const half =
    Math.atan2(length(cross(before, after)), before[0] * after[0] + before[1] * after[1] + before[2] * after[2]) / 2;
  return addScaled(before, cross(normal, before), -Math.tan(half));
}

const slanted = (upright: Vec3, normal: Vec3): Vec3 => {
  const own = unit(upright, perpendicular(normal));
  return addScaled(own, cross(normal, own), 0.618);
};

/** The sweep runs round a closed sheet, past its poles, and across its straight lines. */
function prefersSwap({ closed, poles, net }: Sheet): boolean {
  if (closed[0] !== closed[1]) return closed[1];
  if (poles.length > 0) return poles.every(({ axis }) => axis === 0);
  const [p, q] = net(0, 0).degree;
  return p === 1 && q > 1;
}

function gapOf(sheet: Sheet, bounds: Bound[], edges: BrepEdge[], most: number): number {
  let [gap, hint]: [number, Place?] = [0];
  for (const { edge } of bounds) {
    const { curve } = edges[edge];
    const [from, to] = trackRange(curve);
    for (const share of sheet.isFlat && curve.length === 1 ? [0.37] : [0, 0.37, 0.71]) {
      const point = trackPoint(curve, from + share * (to - from));
      gap = Math.max(gap, distance(point, pointAt(sheetJet(sheet, (hint = sheet.locate(point, hint))), 0)));
    }
  }
  if (gap <= most) return gap;
  throw new PatchloomError('bad-geometry', `an edge of it lies ${gap.toPrecision(3)} from its surface`);
}

function cellsOf(sheet: Sheet, outline: Outline, { snap }: Precision): Pick<CutFace, 'cells' | 'vanished'> {
  const trapezoids = sweep(sheet, outline);
  const vanished = outline.walls.filter(({ xy }) => xy[1] === xy[11]);
  checkCover(trapezoids, [...outline.slopes, ...outline.walls.filter(({ xy }) => xy[1] !== xy[11])]);
  let slack: Place | undefined;
  const cells = trapezoids.flatMap((cell) => {
    if (!slack || !sheet.isFlat) {
      const { xy } = cell.bottom;
      const jet = sheetJet(sheet, [(xy[0] + xy[10]) / 2, (xy[5] + cell.top.xy[5]) / 2]);
      slack = [slackOf(length(pointAt(jet, 1)), snap), slackOf(length(pointAt(jet, 2)), snap)];
    }
    return shapeCell(cell, sheet.isFlat, slack);
  });
  return { cells, vanished };
}

/** Each stretch of the outline must have a cell on one hand, and each inner cut one on both. Then nothing can crack. */
function checkCover(cells: Cell[], outline: Stretch[]): void {
  if (cells.length === 0) throw new PatchloomError('bad-geometry', 'its loops enclose no area');
  const sums = new Map<Rail, Map<number, number>>();
  const count = ({ rail, from, to }: Stretch, sign: number): void => {
    if (rail.edge === undefined && rail.kind !== SMOOTH && rail.kind !== CREASE) return;
    const sum = sums.get(rail) ?? sums.set(rail, new Map()).get(rail)!;
    const step = rail.edge === undefined ? sign : Math.sign(to - from) * (sign === 0 ? -1 : 1);
    sum.set(from, (sum.get(from) ?? 0) + step).set(to, (sum.get(to) ?? 0) - step);
  };
  for (const stretch of outline) count(stretch, 0);
  for (const { bottom, top, left, right } of cells) {
    for (const stretch of [bottom, ...right]) count(stretch, 1);
    for (const stretch of [top, ...left]) count(stretch, -1);
  }
  for (const sum of sums.values())
    for (const total of sum.values())
      if (total !== 0) throw new PatchloomError('bad-geometry', 'its loops cross, or do not enclose one region');
}
