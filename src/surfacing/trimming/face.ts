// One face, from its loops to its cells.
import { trackPoint } from '../../curves/track.js';
import { PatchloomError } from '../../errors.js';
import { addScaled, cross, distance, perpendicular, unit, type Vec3 } from '../../math/vec3.js';
import type { BrepEdge, BrepFace, BrepPart } from '../../model/brep.js';
import { COLLAPSED } from '../../model/topology.js';
import { boundsOf, type Bound } from './bounds.js';
import type { Cell } from './cells.js';
import { checkCover } from './check-cover.js';
import { extentOf } from './extent.js';
import { leaning } from './lean.js';
import { outlineOf, type Outline } from './outline.js';
import { slackOf, type Precision } from './projection.js';
import { shapeCell } from './shape-cells.js';
import { laySheet, sheetPoint, speedsAt, type Layout, type Place, type Sheet } from './sheet.js';
import { sheetOf } from './sheets.js';
import type { Stretch } from './stretch.js';
import { sweep } from './sweep.js';

/** What the faces of a part have in common. */
export interface Setting {
  part: BrepPart;
  /** Points of each edge. */
  samples: Vec3[][];
  accuracy: number;
  /** The file's own. */
  tolerance: number;
}

export interface CutFace {
  sheet: Sheet;
  layout: Layout;
  cells: Cell[];
  /** The stretches of its edges that have no length on it. */
  vanished: Stretch[];
  /** How far its points may have moved, if it could be cut only by moving them further than usual. */
  looseness: number;
}

/** Each try has its own share of the usual snapping distance, and every other one sweeps another way. */
const SNAPS = [1, 1, 1 / 32, 1 / 32, 8, 8, 1 / 1024, 64, 512];
/** As shares of a face's size: the gap that is refused, the most that its points are snapped, and the coarsest fit. */
const [MOST_GAP, MOST_SNAP, MOST_FIT] = [0.05, 2e-3, 1e-3];

export function cutFace(face: BrepFace, setting: Setting): CutFace {
  const cut = cutAsGiven(face, setting);
  const isInnerTorus = face.surface.type === 'torus' && cut.sheet.counts[0] * cut.sheet.counts[1] <= 8;
  // Systems disagree on the normal of the spindle within a torus that crosses its axis.
  return isInnerTorus && isUnlikely(cut) ? cutAsGiven({ ...face, isReversed: !face.isReversed }, setting) : cut;
}

/** Whether a face with edges holds both tips of its spindle, or reaches one and covers more than half of it. */
function isUnlikely({ sheet: { counts }, cells }: CutFace): boolean {
  let [area, tips, hasEdges] = [0, 0, false];
  for (const { bottom, top, left, right } of cells) {
    const width = (top.xy[10] - top.xy[0]) / counts[0];
    area += (width * (top.xy[5] - bottom.xy[5])) / counts[1];
    for (const { rail, xy } of [bottom, top, ...left, ...right]) {
      if (rail.kind === COLLAPSED) tips += (xy[10] - xy[0]) / counts[0] + (xy[11] - xy[1]) / counts[1];
      hasEdges ||= rail.edge !== undefined;
    }
  }
  return hasEdges && (tips > 1.999 || (tips > 0 && area > 0.5));
}

function cutAsGiven(face: BrepFace, { part, samples, accuracy, tolerance }: Setting): CutFace {
  const { surface, loops } = face;
  const extent = extentOf(face, part.vertices, samples);
  const { bounds, gap: jump } = boundsOf(face, part.edges, samples);
  const mostGap = Math.max(MOST_GAP * extent.size, tolerance);
  if (jump > mostGap) throw new PatchloomError('bad-geometry', `a loop of it has a gap of ${jump.toPrecision(3)}`);
  const fit = Math.min(accuracy / 2, MOST_FIT * extent.size || Infinity);
  const hasSeam = bounds.length < loops.reduce((total, loop) => total + loop.length, 0);
  const joining = Math.max(
    4 * fit,
    Math.min(hasSeam ? Infinity : 4 * Math.max(tolerance, jump), MOST_FIT * extent.size),
  );
  const first = sheetOf(surface, extent, { joining, fit });
  const gap = Math.max(jump, gapOf(first, bounds, part.edges, mostGap));
  const loose = Math.min(gap, MOST_SNAP * extent.size);
  const missing = Math.min(4 * gap, 10 * MOST_SNAP * extent.size);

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
  for (let attempt = 0; attempt < SNAPS.length; attempt++) {
    const isOther = attempt % 2 === 1;
    const snap = Math.min(Math.max(fit / 2, loose) * SNAPS[attempt], 4 * MOST_SNAP * extent.size || Infinity);
    // A fit must be able to take up what snapping does to its ends.
    const precision = { snap, fit: Math.max(2 * snap, Math.min(fit, 8 * snap)), pole: Math.max(2 * snap, missing) };
    const upright = isOther && surface.type === 'plane' ? slanted(extent.upright, surface.frame.z) : extent.upright;
    const given =
      attempt === 0
        ? first
        : sheetOf(surface, { ...extent, upright }, { joining: Math.max(joining, precision.snap), fit });
    const isSwapped = prefersSwap(given) !== (isOther && !given.isFlat);
    const layout = { isSwapped, isMirrored: isSwapped !== face.isReversed };
    const sheet = laySheet(given, layout);
    const outline = tried(() => outlineOf(sheet, bounds, part.edges, precision));
    const leant = outline && !sheet.isFlat && leaning(sheet, outline, precision.fit);
    for (const own of [leant, outline]) {
      const cells = own && tried(() => cellsOf(sheet, own, precision));
      const looseness = SNAPS[attempt] > 1 ? precision.snap : 0;
      if (cells) return { sheet, layout, cells, vanished: own.vanished, looseness };
    }
  }
  throw failure;
}

const slanted = (upright: Vec3, normal: Vec3): Vec3 => {
  const own = unit(upright, perpendicular(normal));
  return addScaled(own, cross(normal, own), 0.618);
};

/** The sweep runs round a closed sheet, past its poles, and across its straight lines. */
function prefersSwap({ closed, poles, grid }: Sheet): boolean {
  if (closed[0] !== closed[1]) return closed[1];
  if (poles.length > 0) return poles.every(({ axis }) => axis === 0);
  const { p, q } = grid.net(0, 0);
  return p === 1 && q > 1;
}

const [ONE_SHARE, SHARES] = [[0.37], [0, 0.37, 0.71]];

function gapOf(sheet: Sheet, bounds: Bound[], edges: BrepEdge[], most: number): number {
  let gap = 0;
  let hint: Place | undefined;
  for (const { edge } of bounds) {
    const { curve } = edges[edge];
    const { from } = curve[0];
    const { to } = curve[curve.length - 1];
    const shares = sheet.isFlat && curve.length === 1 ? ONE_SHARE : SHARES;
    for (let k = 0; k < shares.length; k++) {
      const point = trackPoint(curve, from + shares[k] * (to - from));
      hint = sheet.locate(point, hint);
      gap = Math.max(gap, distance(point, sheetPoint(sheet, hint[0], hint[1])));
    }
  }
  if (gap <= most) return gap;
  throw new PatchloomError('bad-geometry', `an edge of it lies ${gap.toPrecision(3)} from its surface`);
}

function cellsOf(sheet: Sheet, outline: Outline, { snap }: Precision): Cell[] {
  const trapezoids = sweep(sheet, outline);
  checkCover(trapezoids, outline);
  const cells: Cell[] = [];
  let slack: Place | undefined;
  for (const cell of trapezoids) {
    const { xy } = cell.bottom;
    if (!slack || !sheet.isFlat) {
      const speeds = speedsAt(sheet, (xy[0] + xy[10]) / 2, (xy[5] + cell.top.xy[5]) / 2);
      slack = [slackOf(speeds[0], snap), slackOf(speeds[1], snap)];
    }
    shapeCell(cell, sheet.isFlat, slack, cells);
  }
  return cells;
}
