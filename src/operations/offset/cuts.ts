// Lines that cut patches so that they meet corner to corner: each T-junction goes on through its neighbours.
import { bucket } from '../../math/buckets.js';
import { angle, DEGREE, pointAt, type Vec3 } from '../../math/vec3.js';
import { patchJet } from '../../patches/evaluate.js';
import { DU, sidePoint } from '../../patches/kind.js';
import { edgeAt, type Source } from './edges.js';

/** Parameters that are nearer than this are one. */
export const SAME = 1e-7;
/** Cuts any nearer each other would leave a sliver. One may come nearer a side, to carry on a thin neighbour. */
const [SLIVER, SLIVER_AT_SIDE] = [0.02, 1e-3];
const MOST_CUTS = 7;

export interface Cuts {
  /** At 2 patch + axis, the parameters of the cuts, with 0 and 1. */
  lines: number[][];
  /** For each edge, the parameters at which a patch or a part of one has a corner. */
  stops: number[][];
}

/** Where an edge turns a corner inside a side, as that of a patch of more than four curves does. */
function kinksOf({ model, uses }: Source, use: number): number[] {
  const { useEdge, useEnd } = model.structure.topology;
  const [spans, side] = [model.spans(uses.side[use] >> 2), uses.side[use] & 3];
  const tangentAt = (t: number): Vec3 => pointAt(patchJet(spans, ...sidePoint(side, t)), DU + (side & 1));
  return spans.breaks[side & 1].flatMap((at, k) => {
    const along = side & 2 ? 1 - at : at;
    const share = (along - uses.start(use)) / (useEnd[use] - uses.start(use));
    if (!spans.creases[side & 1][k] || share < 1e-4 || share > 1 - 1e-4) return [];
    const isKink = angle(tangentAt(along - 1e-9), tangentAt(along + 1e-9)) > DEGREE;
    return isKink ? [useEdge[use] & 1 ? 1 - share : share] : [];
  });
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
  for (let use = 0; use < useEdge.length; use++)
    if (roles[useEdge[use] >> 1] !== 'pole') for (const t of kinksOf(source, use)) addStop(useEdge[use] >> 1, t);

  for (const [line, at] of pending) {
    const gap = Math.min(...lines[line].map((own) => Math.abs(own - at)));
    if (gap < SAME) continue;
    const isCrowded = lines[line].slice(2).some((own, k) => k + 1 === MOST_CUTS || Math.abs(own - at) < SLIVER);
    if (through && (isCrowded || gap < SLIVER_AT_SIDE)) return cutsOf(source, false, halved);
    lines[line].push(at);
    for (const far of [0, 2]) {
      const side = 4 * (line >> 1) + (line & 1) + far;
      for (const lean of [-SAME, SAME]) {
        // At the end of an edge, the next one gets a stop too.
        const { use, t } = edgeAt(source, side, far ? 1 - at : at, lean);
        addStop(useEdge[use] >> 1, t < SAME ? 0 : t > 1 - SAME ? 1 : t);
      }
    }
  }
  for (const list of [...lines, ...stops]) list.sort((a, b) => a - b);
  return { lines, stops };
}
