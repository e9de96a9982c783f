import { bucket } from '../math/buckets.js';
import { angle, DEGREE, distance, negate, type Vec3 } from '../math/vec3.js';
import type { Model } from '../model/model.js';
import { SideCurve } from '../model/side-curve.js';
import { COLLAPSED, CREASE, UseIndex } from '../model/topology.js';
import { patchNormal, patchPoint } from '../patches/evaluate.js';
import { sidePoint } from '../patches/kind.js';

/** A place on a model. Patches count from 0. */
export interface Place {
  patch: number;
  u: number;
  v: number;
  position: Vec3;
}

/** The worst of some measure, and where it is. */
export interface Worst {
  value: number;
  at: Place | null;
}

/** How the patches meet along one edge. `kink` is in degrees. */
export interface Join {
  /** The first of the patches, and how many there are. */
  patch: number;
  patches: number;
  isCrease: boolean;
  gap: Worst;
  kink: Worst;
  placeAt(t: number): Place;
}

export const NO_FAULT: Worst = { value: 0, at: null };
export const worseOf = (a: Worst, b: Worst): Worst => (b.value > a.value ? b : a);
const SAMPLES = [0.02, 0.15, 0.3, 0.5, 0.7, 0.85, 0.98];

/** Those of an assembly come once each, in their parts' own coordinates. */
export function measureJoins(model: Model): Join[] {
  const { topology } = model.structure;
  const uses = new UseIndex(topology);
  const placeOn = (use: number, along: number): Place => {
    const [patch, [u, v]] = [uses.side[use] >> 2, sidePoint(uses.side[use] & 3, along)];
    return { patch, u, v, position: patchPoint(model.spans(patch), u, v) };
  };
  const normalAt = ({ patch, u, v }: Place): Vec3 => patchNormal(model.spans(patch), u, v);

  return Array.from(topology.edgeKind).flatMap((kind, edge) => {
    if (kind === COLLAPSED) return [];
    const [first, ...others] = bucket(uses.ofEdge, edge);
    const join: Join = {
      patch: uses.side[first] >> 2,
      patches: others.length + 1,
      isCrease: kind === CREASE,
      gap: NO_FAULT,
      kink: NO_FAULT,
      placeAt: (t) => placeOn(first, uses.sideParameter(first, t)),
    };
    for (const other of others) {
      let curve: SideCurve | undefined;
      for (const t of SAMPLES) {
        const at = join.placeAt(t);
        let across = placeOn(other, uses.sideParameter(other, t));
        // Two sides may follow one curve at different speeds, and that is no gap.
        if (distance(at.position, across.position) > 1e-12 * model.size) {
          curve ??= new SideCurve(model.spans(across.patch), uses.side[other] & 3);
          across = placeOn(other, curve.nearest(at.position, uses.start(other), topology.useEnd[other]).t);
        }
        const facing =
          topology.useEdge[other] === topology.useEdge[first] ? negate(normalAt(across)) : normalAt(across);
        join.gap = worseOf(join.gap, { value: distance(at.position, across.position), at });
        join.kink = worseOf(join.kink, { value: angle(normalAt(at), facing) / DEGREE, at });
      }
    }
    return [join];
  });
}

/** For each edge, the sides that use it. */
export function sidesByEdge({ structure: { topology } }: Model): number[][] {
  const uses = new UseIndex(topology);
  return Array.from(topology.edgeKind, (_, edge) => Array.from(bucket(uses.ofEdge, edge), (use) => uses.side[use]));
}
