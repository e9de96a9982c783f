import { average } from '../../math/lists.js';
import { addScaled, cross, distance, dot, pointAt, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import { polylineLength } from '../../curves/spline.js';
import { patchJet, patchNormal } from '../../patches/evaluate.js';
import { DU, DV, newJet, POSITION, type Patch } from '../../patches/kind.js';

interface Quality {
  /** The least area element along the region's normal, over the mean. A patch folds where it is 0 or less. */
  jacobian: number;
  /** The distortion of the isolines: their lengths (MDI), the change of those (MDVI) and their spacing (MDIW). */
  distortion: number;
}

/** Denser near the sides, where folds begin. */
const SAMPLES = [0.008, 0.04, 0.1, 0.18, 0.26, 0.34, 0.42, 0.5]
  .flatMap((t) => (t < 0.5 ? [t, 1 - t] : [t]))
  .sort((a, b) => a - b);
const SECTOR_SAMPLES = [0.002, 0.05, 0.15, 0.28, 0.42, 0.56, 0.7, 0.85, 1];
const jet = newJet();

const spread = (values: number[]): number => Math.max(...values) - Math.min(...values);

function distortionOf(lines: Vec3[][]): number {
  const lengths = lines.map(polylineLength);
  const slopes = lengths.slice(1).map((length, k) => (length - lengths[k]) / (SAMPLES[k + 1] - SAMPLES[k]));
  const widths = lines
    .slice(1)
    .map((line, k) => line.map((point, i) => distance(point, lines[k][i]) / (SAMPLES[k + 1] - SAMPLES[k])));
  const variation = Math.max(...slopes.slice(1).map((slope, k) => Math.abs(slope - slopes[k])));
  return (
    (spread(lengths) + 0.05 * variation) / average(lengths) + Math.max(...widths.map(spread)) / average(widths.flat())
  );
}

function survey(patch: Patch, overall: Vec3, samples: number[]): { jacobian: number; rows: Vec3[][] } {
  const spans = patch.kind.spans(patch);
  const corners = [0, 1, 2, 3].map((corner) => patchNormal(spans, corner & 1, corner >> 1));
  // A region that wraps round has no one side, so its corners' normals stand in.
  const isLevel = corners.every((normal) => dot(normal, overall) > 0.5);
  const normalAt = (u: number, v: number): Vec3 =>
    isLevel
      ? overall
      : unit(
          corners.reduce(
            (total, normal, k) => addScaled(total, normal, (k & 1 ? u : 1 - u) * (k & 2 ? v : 1 - v)),
            addScaled(ZERO, overall, 0.2),
          ),
        );
  const areas: number[] = [];
  const rows = samples.map((v) =>
    samples.map((u) => {
      patchJet(spans, u, v, jet);
      areas.push(dot(cross(pointAt(jet, DU), pointAt(jet, DV)), normalAt(u, v)));
      return pointAt(jet, POSITION);
    }),
  );
  const jacobian = Math.min(...areas) / average(areas.map(Math.abs));
  return { jacobian: Number.isFinite(jacobian) ? jacobian : -Infinity, rows };
}

/** The Jacobian of a sector of a face, whose own sides are those at u = 0 and v = 0. */
export const sectorJacobian = (patch: Patch, overall: Vec3): number => survey(patch, overall, SECTOR_SAMPLES).jacobian;

export function qualityOf(patch: Patch, overall: Vec3): Quality {
  const { jacobian, rows } = survey(patch, overall, SAMPLES);
  return {
    jacobian,
    distortion: Math.max(distortionOf(rows), distortionOf(rows.map((_, i) => rows.map((row) => row[i])))),
  };
}
