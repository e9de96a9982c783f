import { boxOf, type Box } from '../../math/box.js';
import { angle, cross, dot, length, perpendicular, pointAt, scale, sub, unit, type Vec3 } from '../../math/vec3.js';
import { UNIT_SQUARE, type Axes, type Rect } from '../../patches/kind.js';
import { isSingular, plainNormal, spanNormal } from '../../patches/normal.js';
import { partOf } from '../../patches/rect.js';
import type { Sheet } from './sheet.js';
import { sheetJet } from './spot.js';

/** A rectangle of a sheet. It lies within `slack`, along each of `axes`, of the parallelogram centre ± halfU ± halfV. */
export interface Cell {
  sheet: Sheet;
  rect: Rect;
  centre: Vec3;
  halfU: Vec3;
  halfV: Vec3;
  /** The last is the normal at the centre. */
  axes: Axes;
  slack: Vec3;
  /** No normal is further than this angle from the centre's. */
  cone: number;
  /** How much halving it in u, and in v, would gain. */
  needs: readonly [number, number];
  radius: number;
  halves?: Cell[];
}

/** The programs whose bounds come from control nets, and so are proofs. All others are sampled. */
const PROVEN = /^((rational )?bezier \d+|gregory|subdivision|plane)$/;
const SAMPLING_MARGIN = 1.5;
/** Of a span's extent: more than the rounding of evaluating it, at degree 25 each way. */
const ROUNDING = 2 ** -45;
const bends = new Float64Array(9);

/** Calls `visit` on a grid over a rectangle that is fine enough to show the bends of the whole span. */
function sample({ program, record }: Sheet, rect: Rect, visit: (u: number, v: number) => void): void {
  const steps = program.carrier?.samplesOf(record) ?? 8;
  const [columns, rows] = [0, 1].map((k) => Math.max(2, Math.ceil(steps * (rect[2 + k] - rect[k]))));
  for (let j = 0; j <= rows; j++)
    for (let i = 0; i <= columns; i++)
      visit(rect[0] + ((rect[2] - rect[0]) * i) / columns, rect[1] + ((rect[3] - rect[1]) * j) / rows);
}

/** Sets `bends` to bounds of Suu, Suv and Svv along three axes. */
function boundBends(sheet: Sheet, rect: Rect, axes: Axes, isProven: boolean): void {
  if (!isProven) {
    bends.fill(0);
    return sample(sheet, rect, (u, v) => {
      const jet = sheetJet(sheet, u, v);
      for (let at = 0; at < 9; at++) {
        const along = dot(pointAt(jet, 3 + Math.floor(at / 3)), axes[at % 3]);
        bends[at] = Math.max(bends[at], SAMPLING_MARGIN * Math.abs(along));
      }
    });
  }
  const { program, record, map, rect: piece } = sheet;
  const own = (axis: Vec3): Vec3 =>
    map ? [dot(pointAt(map, 0), axis), dot(pointAt(map, 1), axis), dot(pointAt(map, 2), axis)] : axis;
  program.bound(record, partOf(piece, rect), [own(axes[0]), own(axes[1]), own(axes[2])], bends);
  const [width, height] = [piece[2] - piece[0], piece[3] - piece[1]];
  for (let at = 0; at < 9; at++) bends[at] *= (1 + 2 ** -20) * (at < 6 ? width : height) * (at < 3 ? width : height);
}

/** The cone of Su × Sv, in interval arithmetic in the cell's axes, for the half-widths a and b. */
function provenCone(du: Vec3, dv: Vec3, [x, y]: Axes, a: number, b: number): number {
  const ru = [0, 1, 2].map((k) => bends[k] * a + bends[3 + k] * b);
  const rv = [0, 1, 2].map((k) => bends[3 + k] * a + bends[6 + k] * b);
  const [ux, vx, vy] = [dot(du, x), Math.abs(dot(dv, x)) + rv[0], dot(dv, y)];
  const up = (ux - ru[0]) * (vy - rv[1]) - ru[1] * vx;
  if (!(ux > ru[0] && up > 0)) return Math.PI;
  return Math.atan2(Math.hypot(ru[1] * rv[2] + ru[2] * (vy + rv[1]), ru[2] * vx + (ux + ru[0]) * rv[2]), up);
}

function sampledCone(sheet: Sheet, rect: Rect, normal: Vec3): number {
  let most = 0;
  sample(sheet, rect, (u, v) => {
    const [s, t] = partOf(sheet.rect, [u, v, u, v]);
    const jet = sheetJet(sheet, u, v);
    const own = isSingular(jet) ? spanNormal(sheet.placed, sheet.record, s, t, jet) : plainNormal(jet);
    // A carrier's normal may be the opposite of its span's, where that is folded by a hair.
    const turn = angle(normal, own);
    most = Math.max(most, sheet.placed.carrier && turn > 3 ? Math.PI - turn : turn);
  });
  return SAMPLING_MARGIN * most;
}

/** Whether the sheet has a pole or a straight corner on a side that the cell is near. No bound of Su × Sv holds there. */
function isNearSingular(sheet: Sheet, [u0, v0, u1, v1]: Rect): boolean {
  if (Math.max(u1 - u0, v1 - v0) > 0.5) return false;
  const ends = (from: number, to: number): number[] => [from < 1 / 32 ? 0 : from, to > 31 / 32 ? 1 : to];
  return ends(u0, u1).some((u) => ends(v0, v1).some((v) => isSingular(sheetJet(sheet, u, v))));
}

export function cellOver(sheet: Sheet, rect: Rect): Cell {
  const [a, b] = [(rect[2] - rect[0]) / 2, (rect[3] - rect[1]) / 2];
  const jet = sheetJet(sheet, rect[0] + a, rect[1] + b);
  const [centre, du, dv] = [pointAt(jet, 0), pointAt(jet, 1), pointAt(jet, 2)];
  const x = unit(du, perpendicular(dv));
  const y = unit(cross(cross(x, dv), x), perpendicular(x));
  const axes: Axes = [x, y, cross(x, y)];
  const isProven = PROVEN.test(sheet.program.name);
  boundBends(sheet, rect, axes, isProven);

  const extent = length(du) + length(dv) + Math.max(...bends);
  const rounding = ROUNDING * (extent + length(centre));
  // A bound is made of differences of a net, which is cut no narrower than this, so their rounding is magnified.
  const [wide, high] = [Math.max(2 * a, 1 / 64), Math.max(2 * b, 1 / 64)];
  for (let at = 0; at < 9; at++)
    bends[at] += (32 * ROUNDING * extent) / ((at < 6 ? wide : high) * (at < 3 ? wide : high));
  const off = (k: number): number => (bends[k] * a * a + bends[6 + k] * b * b) / 2 + bends[3 + k] * a * b + rounding;
  const slack: Vec3 = [off(0), off(1), off(2)];
  const [halfU, halfV] = [scale(du, a), scale(dv, b)];
  const [uu, uv, vv] = [0, 1, 2].map((term) => length(pointAt(bends, term)));
  const twist = (2 * uv * a * b) / (a + b);
  // The last terms decide only for a cell that is straight.
  const needs = [uu * a * a + twist * a + 1e-7 * length(halfU), vv * b * b + twist * b + 1e-7 * length(halfV)] as const;
  let cone = isProven ? provenCone(du, dv, axes, a, b) : Math.PI;
  if (!isProven || (cone > 1 && isNearSingular(sheet, rect))) cone = sampledCone(sheet, rect, axes[2]);
  const radius = length(halfU) + length(halfV) + length(slack);
  return { sheet, rect, centre, halfU, halfV, axes, slack, cone: cone + ROUNDING, needs, radius };
}

export const rootOf = (sheet: Sheet): Cell => (sheet.root ??= cellOver(sheet, UNIT_SQUARE));

export function halvesOf(cell: Cell): Cell[] {
  const axis = Number(cell.needs[1] > cell.needs[0]);
  const middle = (cell.rect[axis] + cell.rect[2 + axis]) / 2;
  return (cell.halves ??= [2 + axis, axis].map((k) =>
    cellOver(cell.sheet, cell.rect.with(k, middle) as unknown as Rect),
  ));
}

/** How far a cell reaches from its centre along an axis, in units of that axis's length. */
function reach({ halfU, halfV, axes, slack }: Cell, axis: Vec3): number {
  let sum = Math.abs(dot(axis, halfU)) + Math.abs(dot(axis, halfV));
  for (let k = 0; k < 3; k++) sum += slack[k] * Math.abs(dot(axis, axes[k]));
  return sum;
}

/** The box of a cell that bends much would be loose, so it is made from those of its halves. */
export function boxOfCell(cell: Cell, halvings = 4): Box {
  if (halvings > 0 && length(cell.slack) > 0.3 * cell.radius) {
    const boxes = halvesOf(cell).map((half) => boxOfCell(half, halvings - 1));
    return boxOf(boxes.flatMap(({ min, max }) => [...min, ...max]));
  }
  const [x, y, z] = [reach(cell, [1, 0, 0]), reach(cell, [0, 1, 0]), reach(cell, [0, 0, 1])];
  const [cx, cy, cz] = cell.centre;
  return { min: [cx - x, cy - y, cz - z], max: [cx + x, cy + y, cz + z] };
}

/** False if a point is surely more than `margin` from a cell. */
export function mayHold(cell: Cell, point: Vec3, margin: number): boolean {
  const off = sub(point, cell.centre);
  return cell.axes.every((axis) => Math.abs(dot(axis, off)) <= reach(cell, axis) + margin);
}

/** How much further along an axis a cell reaches when it grows by one unit along its surface. */
const spread = ({ axes, cone }: Cell, axis: Vec3): number =>
  Math.abs(dot(axis, axes[0])) + Math.abs(dot(axis, axes[1])) + Math.min(1, cone) * Math.abs(dot(axis, axes[2]));

/** Whether some axis shows that two cells, each grown by `band` along its surface, are more than `margin` apart. */
export function areApart(a: Cell, b: Cell, margin: number, band: number): boolean {
  const between = sub(a.centre, b.centre);
  const parts = (axis: Vec3): boolean => {
    const gap = Math.abs(dot(axis, between)) - reach(a, axis) - reach(b, axis);
    return gap > 0 && gap > margin * length(axis) + band * (spread(a, axis) + spread(b, axis));
  };
  if (parts(a.axes[2]) || parts(b.axes[2]) || parts(a.axes[1]) || parts(b.axes[1])) return true;
  if (parts(cross(a.axes[2], a.halfV)) || parts(cross(b.axes[2], b.halfV))) return true;
  if (parts(cross(a.halfU, b.halfU)) || parts(cross(a.halfU, b.halfV))) return true;
  return parts(cross(a.halfV, b.halfU)) || parts(cross(a.halfV, b.halfV));
}

/** If so, no normal of one is parallel to one of the other: they cannot touch, and no loop fits in them (Sederberg and Meyers, 1988). */
export function areTransversal(a: Cell, b: Cell): boolean {
  return Math.asin(Math.min(1, length(cross(a.axes[2], b.axes[2])))) > a.cone + b.cone + 1e-9;
}
