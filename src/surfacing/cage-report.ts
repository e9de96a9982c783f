// What the surfaces through a cage's vertices share: the limit of their repair, and their warnings.
import { counted, PatchloomError } from '../errors.js';
import { nameFaces, type Cage } from '../model/cage.js';
import type { HalfEdges } from '../model/half-edges.js';

const DEFAULT_REPAIR_LIMIT = 5000;

/** The most patches that the `repair` option lets a repair work on. */
export const repairLimit = (repair: boolean | number | undefined): number =>
  (repair ?? true) === true ? DEFAULT_REPAIR_LIMIT : Number(repair);

/** `count` is how many more fans of faces there are than points. */
export function reportPinches(count: number, warnings: string[]): void {
  if (count > 0) warnings.push(`split ${counted(count, 'fan')} of faces from others that touch at a vertex`);
}

/** The faces of the mesh that are not tagged as holes. It warns of the others. */
export function drawnFaces(cage: Cage, { cageFace }: HalfEdges, warnings: string[]): number[] {
  const holes = new Set(cage.holes);
  const drawn = [...cageFace.keys()].filter((face) => !holes.has(cageFace[face]));
  if (drawn.length === 0) throw new PatchloomError('empty', 'every face is tagged as a hole');
  if (holes.size > 0)
    warnings.push(`left open ${counted(holes.size, 'face')} tagged as holes: ${nameFaces(cage, holes)}`);
  return drawn;
}

/** `folded` are faces of the cage, and `isLimited` tells whether the repair stopped at its `limit`. */
export function reportFolds(
  cage: Cage,
  folded: ReadonlySet<number>,
  limit: number,
  isLimited: boolean,
  warnings: string[],
): void {
  if (folded.size === 0) return;
  const reason =
    limit === 0 ? ' (the repair is off)' : isLimited ? ` (the repair stopped at its limit of ${limit} patches)` : '';
  warnings.push(`the surface folds on ${counted(folded.size, 'face')}${reason}: ${nameFaces(cage, folded)}`);
}
