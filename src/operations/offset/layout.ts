// Divides the source into four-sided cells that meet side to side. Each becomes one B-spline.
import { sideAfter, sideBefore, sidePoint } from '../../patches/kind.js';
import { cutsOf } from './cuts.js';
import type { Role, Source } from './edges.js';
import { outlinesOf, quadsOf, type Cell, type Outline } from './outlines.js';
import type { Spot } from './place.js';

/** Side k of cell c has the number 4 c + k, and so has the corner at which it starts. */
export interface Layout {
  cells: Cell[];
  roles: Role[];
  /** The side that runs the other way along each side, or -1. */
  twins: Int32Array;
}

function joinOutlines(outlines: Outline[]): Layout {
  const arcs = outlines.flatMap(({ arcs }) => arcs);
  const sideOf = new Map(arcs.map(({ keys }, side) => [keys[0], side]));
  const twins = Int32Array.from(arcs, ({ keys, role }) => (role === 'pole' ? -1 : (sideOf.get(keys[1]) ?? -1)));
  return { cells: outlines.map(({ cell }) => cell), roles: arcs.map(({ role }) => role), twins };
}

/** A pole can stay one only where the cells beside it end in it too. */
const hasLonePole = ({ roles, twins }: Layout): boolean =>
  twins.some((twin, side) => twin >= 0 && (roles[sideBefore(side)] === 'pole') !== (roles[sideAfter(twin)] === 'pole'));

export function layoutOf(source: Source): Layout {
  const outlines = outlinesOf(source, cutsOf(source, true));
  const layout = outlines.every(({ arcs }) => arcs.length === 4) && joinOutlines(outlines);
  if (layout && !hasLonePole(layout)) return layout;
  const betweenPoles = outlines.flatMap(({ cell, arcs }) => {
    const poles = arcs.filter(({ role }) => role === 'pole');
    return poles.length > 1 ? [2 * cell.patch + 1 - (poles[0].side & 1)] : [];
  });
  return joinOutlines(outlinesOf(source, cutsOf(source, true, betweenPoles)).flatMap(quadsOf));
}

export const sideSpot = ({ cells }: Layout, side: number, t: number): Spot =>
  cells[side >> 2].spotAt(...sidePoint(side & 3, t));
