// Sews loose CAD faces into shells.
import { roughBox } from '../../curves/track-shape.js';
import { diagonal } from '../../math/box.js';
import { clamp } from '../../math/vec3.js';
import type { BrepBody, BrepPart } from '../../model/brep.js';
import { finish, type Steps } from '../../steps.js';
import { cutEdges, findJunctions } from './junctions.js';
import type { Round } from './match.js';
import { pairEdges } from './pairing.js';
import { Seams } from './seams.js';
import { consistentShells, faceOutwards, type Shell } from './shells.js';

/** As shares of the part's size: the range of the first gap that is tried, and the widest beyond the file's tolerance. */
const [LEAST_GAP, MOST_FIRST_GAP, WIDEST_GAP] = [1e-8, 1e-5, 2e-4];
/** Some files state a tolerance as large as their features. */
const MOST_STATED = 2e-3;
const GROWTH = 5;

/**
 * Joins the faces of a part along the free edges that coincide, two faces to an edge. Then neighbours face the same
 * way, closed shells face outwards, and each shell, with its voids, is a body. The faces keep their order.
 *
 * Near edges are joined first, and faces of one body before those of two. Files often have gaps above the `tolerance`
 * that they state, so gaps up to 2e-4 of the part's size are closed too, unless `isFirm`.
 */
export function sewPart(part: BrepPart, tolerance: number, isFirm = false): BrepPart {
  return finish(sewInSteps(part, tolerance, isFirm));
}

export function* sewInSteps(part: BrepPart, tolerance: number, isFirm: boolean): Steps<BrepPart> {
  const seams = new Seams(part);
  const size = part.edges.length > 0 ? diagonal(roughBox(part.edges.map(({ curve }) => curve))) : 0;
  const stated = isFirm ? tolerance : Math.min(tolerance, MOST_STATED * size);
  const first = clamp(stated, LEAST_GAP * size, MOST_FIRST_GAP * size);
  const widest = Math.max(first, stated, isFirm ? 0 : WIDEST_GAP * size);
  const gaps = [first];
  while (gaps.at(-1)! < widest && first > 0) gaps.push(Math.min(widest, GROWTH * gaps.at(-1)!));
  const hasBodies = part.faces.some(({ body }) => body !== part.faces[0].body);
  const rounds = (hasBodies ? [true, false] : [false]).flatMap((isWithinBodies) =>
    gaps.map((gap): Round => {
      return { gap, stated: Math.max(stated, first), isWithinBodies, allowsSeams: gap <= MOST_FIRST_GAP * size };
    }),
  );

  let junctions;
  for (const [i, round] of rounds.entries()) {
    if (seams.free.length === 0) break;
    if (seams.edges.length > 5000) yield { done: i / rounds.length, step: 'sewing faces' };
    pairEdges(seams, round);
    junctions ??= findJunctions(seams, rounds[rounds.length - 1]);
    if (cutEdges(seams, junctions, round)) pairEdges(seams, round);
  }
  return withShellsAsBodies(seams.finish(2 * widest));
}

function withShellsAsBodies(part: BrepPart): BrepPart {
  const shells = consistentShells(part);
  const hosts = faceOutwards(part, shells);
  const bodies: BrepBody[] = [];
  const bodyOf = new Map<Shell, number>();
  for (const shell of shells)
    if (!hosts.has(shell)) bodyOf.set(shell, bodies.push({ ...part.bodies[part.faces[shell.faces[0]].body] }) - 1);
  for (const shell of shells)
    for (const face of shell.faces) part.faces[face].body = bodyOf.get(hosts.get(shell) ?? shell)!;
  return { ...part, bodies };
}
