import { centre, type Box } from '../math/box.js';
import { bucket } from '../math/buckets.js';
import { angle, cross, DEGREE, distance, dot, length, negate, pointAt, sub, add, type Vec3 } from '../math/vec3.js';
import type { Model } from '../model/model.js';
import { SideCurve } from '../model/side-curve.js';
import { COLLAPSED, CREASE, UseIndex } from '../model/topology.js';
import { patchNormal, patchPoint } from '../patches/evaluate.js';
import { DU, DV, newJet, POSITION, sidePoint } from '../patches/kind.js';

export interface Report {
  patches: number;
  kinds: Record<string, number>;
  bounds: Box;
  size: number;
  openEdges: number;
  nonManifoldEdges: number;
  creases: number;
  /** The greatest distance between two patches along an edge that they share. */
  worstGap: number;
  /** The greatest angle between their normals in degrees, creases aside. */
  worstKink: number;
  area: number;
  /** Null for a surface that has open edges. */
  volume: number | null;
  warnings: readonly string[];
}

const EDGE_SAMPLES = [0.02, 0.15, 0.3, 0.5, 0.7, 0.85, 0.98];
/** Five-point Gauss-Legendre quadrature on [0, 1]: places and weights. */
const GAUSS = [-1, 1]
  .flatMap((sign) => {
    const [offset, weight] = [
      Math.sqrt(5 + 2 * sign * Math.sqrt(10 / 7)) / 6,
      (322 - 13 * sign * Math.sqrt(70)) / 1800,
    ];
    return [
      [0.5 - offset, weight],
      [0.5 + offset, weight],
    ];
  })
  .concat([[0.5, 64 / 225]]);

export function inspect(model: Model): Report {
  const kinds: Record<string, number> = {};
  for (let patch = 0; patch < model.patchCount; patch++) {
    const { name } = model.patch(patch).kind;
    kinds[name] = (kinds[name] ?? 0) + 1;
  }
  const joins = measureJoins(model);
  const { area, volume } = integrate(model);
  const { patchCount: patches, bounds, size, warnings } = model;
  return { patches, kinds, bounds, size, ...joins, area, volume: joins.openEdges > 0 ? null : volume, warnings };
}

function measureJoins(
  model: Model,
): Pick<Report, 'openEdges' | 'nonManifoldEdges' | 'creases' | 'worstGap' | 'worstKink'> {
  const { topology } = model.structure;
  const uses = new UseIndex(topology);
  const joins = { openEdges: 0, nonManifoldEdges: 0, creases: 0, worstGap: 0, worstKink: 0 };
  const placeOn = (use: number, along: number): Parameters<typeof patchPoint> => [
    model.spans(uses.side[use] >> 2),
    ...sidePoint(uses.side[use] & 3, along),
  ];
  const facing = (use: number, normal: Vec3): Vec3 => (topology.useEdge[use] & 1 ? negate(normal) : normal);
  topology.edgeKind.forEach((kind, edge) => {
    const [first, ...others] = bucket(uses.ofEdge, edge);
    if (kind === COLLAPSED) return;
    joins.openEdges += Number(others.length === 0);
    joins.nonManifoldEdges += Number(others.length > 1);
    joins.creases += Number(kind === CREASE && others.length > 0);
    for (const other of others) {
      let curve: SideCurve | undefined;
      for (const t of EDGE_SAMPLES) {
        const here = placeOn(first, uses.sideParameter(first, t));
        const point = patchPoint(...here);
        let found = {
          t: uses.sideParameter(other, t),
          gap: distance(point, patchPoint(...placeOn(other, uses.sideParameter(other, t)))),
        };
        // Two sides may follow one curve at different speeds, and that is no gap.
        if (found.gap > 1e-12 * model.size)
          found = (curve ??= new SideCurve(model.spans(uses.side[other] >> 2), uses.side[other] & 3)).nearest(
            point,
            uses.start(other),
            topology.useEnd[other],
          );
        joins.worstGap = Math.max(joins.worstGap, found.gap);
        if (kind === CREASE || others.length > 1) continue;
        const kink = angle(
          facing(first, patchNormal(...here)),
          negate(facing(other, patchNormal(...placeOn(other, found.t)))),
        );
        joins.worstKink = Math.max(joins.worstKink, kink / DEGREE);
      }
    }
  });
  return joins;
}

/** The volume is that of the divergence theorem, about the model's centre. */
function integrate(model: Model): { area: number; volume: number } {
  const middle = centre(model.bounds);
  const jet = newJet();
  const total = { area: 0, volume: 0 };
  for (let patch = 0; patch < model.patchCount; patch++) {
    const { program, records } = model.spans(patch);
    const cuts = model.patchCount * records.length > 2000 ? 2 : 6;
    const rule = Array.from({ length: cuts }, (_, cell) =>
      GAUSS.map(([t, weight]) => [(cell + t) / cuts, weight / cuts]),
    ).flat();
    for (const record of records) {
      const offset = sub(pointAt(record, 0), middle);
      for (const [v, weightV] of rule) {
        for (const [u, weightU] of rule) {
          program.evaluate(record, u, v, jet);
          const element = cross(pointAt(jet, DU), pointAt(jet, DV));
          total.area += weightU * weightV * length(element);
          total.volume += (weightU * weightV * dot(element, add(offset, pointAt(jet, POSITION)))) / 3;
        }
      }
    }
  }
  return total;
}
