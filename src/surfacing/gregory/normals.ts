import {
  add,
  addScaled,
  angle,
  areaVector,
  clamp,
  cross,
  DEGREE,
  dot,
  length,
  perpendicular,
  reject,
  scale,
  solve3,
  sub,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { chordOf, polygonOf, type Node, type Sector, type Wireframe } from './wireframe.js';

/** Forces one rule for vertex normals: `round` is exact on spheres, `boxy` keeps boxes and bevels. */
export type NormalRule = 'auto' | 'round' | 'boxy';

const SWEEPS = 10;

/** Gives every sector a normal. */
export function chooseNormals({ nodes, faces }: Wireframe, rule: NormalRule): void {
  const faceNormals = faces.map((face) => unit(areaVector(polygonOf(face))));
  const roundness = nodes.map((node) => node.sectors.map((sector) => chooseNormal(sector, faceNormals, rule))[0]);
  relax(nodes, roundness);
}

/** Returns the exponent of the weights that it chose: 2 for those of Max (1999), 0 for areas. */
function chooseNormal(sector: Sector, faceNormals: Vec3[], rule: NormalRule): number {
  const chords = sector.handles.map(chordOf);
  const lengths = chords.map(length);
  const corners = sector.faces.map((face, j) => {
    const k = (j + 1) % chords.length;
    return {
      area: cross(chords[j], chords[k]),
      size: lengths[j] * lengths[k],
      opening: angle(chords[j], chords[k]),
      normal: faceNormals[face.index],
    };
  });
  const byAngle = unit(
    corners.reduce((total, { normal, opening }) => addScaled(total, normal, opening), ZERO),
    unit(corners[0].normal, perpendicular(chords[0])),
  );
  const weighted = (exponent: number): Vec3 => {
    let [total, weight] = [ZERO, 0];
    for (const { area, size } of corners) {
      const factor = exponent === 0 ? 1 : exponent === 2 ? 1 / (size * size) : size ** -exponent;
      total = addScaled(total, area, factor);
      weight += size * factor;
    }
    return length(total) > 1e-6 * weight ? unit(total) : byAngle;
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
  sector.normal = exponent === 2 ? round : weighted(exponent);

  // On an acute rim the weighted normal may lean past one of the faces.
  const worstLean = (normal: Vec3): number => Math.min(...corners.map((corner) => dot(normal, corner.normal)));
  const lean = worstLean(sector.normal);
  if (lean >= 0.05 || worstLean(byAngle) <= lean) return exponent;
  sector.normal = byAngle;
  return 0;
}

/** Tilts the normals away from creases until each edge makes equal angles with those at its ends, as an arc does. */
function relax(nodes: Node[], roundness: number[]): void {
  const isFree = nodes.map(({ handles }) => handles.length >= 3 && !handles.some((handle) => handle.sharp));
  const systems = nodes
    .filter(({ index }) => isFree[index] && roundness[index] > 0)
    .map(({ index, handles, sectors: [sector] }) => {
      const meanLength = handles.reduce((total, handle) => total + length(chordOf(handle)), 0) / handles.length;
      const rows = handles
        .filter((handle) => isFree[handle.opposite.node.index])
        .map((handle) => {
          const edge = scale(chordOf(handle), 1 / meanLength);
          return { edge, flat: reject(edge, sector.normal), far: handle.opposite.node.sectors[0] };
        });
      const column = (k: number, damping: Vec3): Vec3 =>
        rows.reduce((total, { flat }) => addScaled(total, flat, flat[k]), damping);
      const matrix = [column(0, [0.3, 0, 0]), column(1, [0, 0.3, 0]), column(2, [0, 0, 0.3])];
      return { sector, start: sector.normal, rows, matrix, gain: roundness[index] / 2 };
    });

  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const relaxed = systems.map(({ sector, start, rows, matrix, gain }) => {
      let residual = ZERO;
      for (const { edge, flat, far } of rows)
        residual = addScaled(residual, flat, dot(edge, start) + dot(edge, far.normal));
      const tilt = solve3(matrix[0], matrix[1], matrix[2], residual);
      return unit(add(sector.normal, unit(sub(start, scale(tilt, gain * Math.min(1, 0.15 / length(tilt)))))), start);
    });
    systems.forEach(({ sector }, i) => (sector.normal = relaxed[i]));
  }
}
