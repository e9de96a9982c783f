// Faces that share nothing yet, as IGES and OBJ files give them.
import { trackEnd, trackStart } from '../../curves/track-shape.js';
import { PatchloomError } from '../../errors.js';
import { lerp } from '../../math/vec3.js';
import type { BrepFace, BrepPart } from '../../model/brep.js';
import { loopOf, type Boundary } from './boundary.js';
import { reverseLoop } from './chain.js';
import { chartOf } from './chart.js';
import { borderOf, within, type Sheet } from './sheet.js';
import { sensesOfClosed, sensesOnChart } from './winding.js';

export interface LooseFace {
  sheet: Sheet;
  /** In any order and sense. */
  boundaries: Boundary[];
  /** Whether the sheet's own border is the outer loop, so that all the boundaries are holes. */
  hasBorder: boolean;
}

export type FaceTraits = Pick<BrepFace, 'label' | 'body' | 'color'>;

/** Adds a face with edges and vertices of its own. Its normal is Su × Sv. The part is left as it was on an error. */
export function addLooseFace(
  { vertices, edges, faces }: BrepPart,
  { sheet, boundaries, hasBorder }: LooseFace,
  traits: FaceTraits,
  tolerance: number,
): void {
  const all = hasBorder ? [{ parameters: () => borderOf(sheet) }, ...boundaries] : boundaries;
  const given = all.map((boundary) => loopOf(sheet, boundary, tolerance)).filter(({ tracks }) => tracks.length > 0);
  if (given.length === 0) throw new PatchloomError('bad-geometry', 'its boundary has no length');

  const { surface, isFlipped } = sheet;
  const [u, v] = within(sheet.domain, 0.5);
  const senses = given.every(({ trace }) => trace)
    ? sensesOfClosed(given.map(({ trace }) => trace!))
    : sensesOnChart(
        chartOf(surface),
        given.map(({ tracks }) => tracks),
        sheet.point(u, v),
      ).map((sense) => (isFlipped ? -sense : sense));

  const loops = given.map(({ tracks }, i) => {
    const first = vertices.length;
    return (senses[i] < 0 ? reverseLoop(tracks) : tracks).map((curve, k, loop) => {
      vertices.push(lerp(trackEnd(loop.at(k - 1)!), trackStart(curve), 0.5));
      return 2 * (edges.push({ start: first + k, end: first + ((k + 1) % loop.length), curve }) - 1);
    });
  });
  faces.push({ ...traits, surface, isReversed: isFlipped, loops });
}
