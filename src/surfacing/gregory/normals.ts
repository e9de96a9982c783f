import {
  addScaled,
  angle,
  areaVector,
  clamp,
  cross,
  DEGREE,
  dot,
  length,
  perpendicular,
  pointAt,
  setPoint,
  lasting,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { relaxNormals } from './relax.js';
import { chordOf, polygonOf, type Sector, type Wireframe } from './wireframe.js';

/** Forces one rule for vertex normals: `round` is exact on spheres, `boxy` keeps boxes and bevels. */
export type NormalRule = 'auto' | 'round' | 'boxy';

/** Gives every sector a normal. */
export function chooseNormals({ nodes, faces }: Wireframe, rule: NormalRule): void {
  const faceNormals = new Float64Array(3 * faces.length);
  for (const face of faces) setPoint(faceNormals, face.index, unit(areaVector(polygonOf(face))));
  const roundness = nodes.map((node) => node.sectors.map((sector) => chooseNormal(sector, faceNormals, rule))[0]);
  relaxNormals(nodes, roundness);
}

/** Returns the exponent of the weights that it chose: 2 for those of Max (1999), 0 for areas. */
function chooseNormal(sector: Sector, faceNormals: Float64Array, rule: NormalRule): number {
  const chords = sector.handles.map(chordOf);
  const lengths = chords.map(length);
  const corners = sector.faces.map((face, j) => {
    const k = (j + 1) % chords.length;
    return {
      area: cross(chords[j], chords[k]),
      size: lengths[j] * lengths[k],
      normal: pointAt(faceNormals, face.index),
    };
  });
  const byAngle = (): Vec3 =>
    unit(
      corners.reduce(
        (total, { normal }, j) => addScaled(total, normal, angle(chords[j], chords[(j + 1) % chords.length])),
        ZERO,
      ),
      unit(corners[0].normal, perpendicular(chords[0])),
    );
  const weighted = (exponent: number): Vec3 => {
    let [total, weight] = [ZERO, 0];
    for (const { area, size } of corners) {
      const factor = exponent === 0 ? 1 : exponent === 2 ? 1 / (size * size) : size ** -exponent;
      total = addScaled(total, area, factor);
      weight += size * factor;
    }
    return length(total) > 1e-6 * weight ? unit(total) : byAngle();
  };

  const round = weighted(2);
  const heights = chords.map((chord) => dot(chord, round));
  const curvatures = heights.map((height, j) => height / lengths[j] ** 2);
  const [least, most] = [Math.min(...curvatures), Math.max(...curvatures)];
  const steepness = Math.max(...heights.map(Math.abs)) / Math.min(...lengths);
  const mismatch = (most - least) / Math.max(most, -least) || 0;
  const disagreement = angle(round, weighted(0)) / DEGREE;
  const boxiness = Math.max(clamp((disagreement - 32) / 3), clamp(steepness / 2 - 1) * clamp(4 * mismatch - 2)) || 0;
  const exponent = { auto: 2 * (1 - boxiness), round: 2, boxy: 0 }[rule];
  sector.normal = lasting(exponent === 2 ? round : weighted(exponent));

  // On an acute rim the weighted normal may lean past one of the faces.
  const worstLean = (normal: Vec3): number => Math.min(...corners.map((corner) => dot(normal, corner.normal)));
  const lean = worstLean(sector.normal);
  if (lean >= 0.05 || worstLean(byAngle()) <= lean) return exponent;
  sector.normal = byAngle();
  return 0;
}
