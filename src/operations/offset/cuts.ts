// Lines that cut patches so that they meet corner to corner: each T-junction goes on through its neighbours.
import { bucket } from '../../math/buckets.js';
import { edgeAt, type Source } from './edges.js';

/** Parameters that are nearer than this are one. */
export const SAME = 1e-7;
/** A cut may not come this near another, or it would leave a sliver. */
const SLIVER = 0.02;

export interface Cuts {
  /** At 2 patch + axis, the parameters of the cuts, with 0 and 1. */
  lines: number[][];
  /** For each edge, the parameters at which a patch or a part of one has a corner. */
  stops: number[][];
}

/** `through` asks to carry T-junctions on; if that makes slivers or has no end, the result is that without it. */
export function cutsOf(source: Source, through: boolean, halved: readonly number[] = []): Cuts {
  const { model, uses, roles } = source;
  const { useEdge, sideStart, edgeCorners, cornerCount } = model.structure.topology;
  const lines = Array.from({ length: 2 * model.patchCount }, () => [0, 1]);
  const stops = roles.map((): number[] => []);
  const isCorner = new Uint8Array(cornerCount);
  const pending = halved.map((line) => [line, 0.5]);

  const addStop = (edge: number, t: number): void => {
    if (roles[edge] === 'pole' || stops[edge].some((own) => Math.abs(own - t) < SAME)) return;
    stops[edge].push(t);
    for (const use of through ? bucket(uses.ofEdge, edge) : []) {
      const [side, along] = [uses.side[use], uses.sideParameter(use, t)];
      pending.push([2 * (side >> 2) + (side & 1), side & 2 ? 1 - along : along]);
    }
  };
  for (let side = 0; side < 4 * model.patchCount; side++) isCorner[edgeCorners[useEdge[sideStart[side]]]] = 1;
  edgeCorners.forEach((corner, at) => isCorner[corner] && addStop(at >> 1, at & 1));

  for (const [line, at] of pending) {
    const gap = Math.min(...lines[line].map((own) => Math.abs(own - at)));
    if (gap < SAME) continue;
    if (gap < SLIVER || lines[line].length > 8) return cutsOf(source, false, halved);
    lines[line].push(at);
    for (const far of [0, 2]) {
      const side = 4 * (line >> 1) + (line & 1) + far;
      for (const nudge of [-SAME / 100, SAME / 100]) {
        // At the end of an edge, the next one gets a stop too.
        const { use, t } = edgeAt(source, side, (far ? 1 - at : at) + nudge);
        addStop(useEdge[use] >> 1, t < SAME ? 0 : t > 1 - SAME ? 1 : t - (useEdge[use] & 1 ? -nudge : nudge));
      }
    }
  }
  for (const list of [...lines, ...stops]) list.sort((a, b) => a - b);
  return { lines, stops };
}
