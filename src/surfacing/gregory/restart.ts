import { addScaled, combine, cross, mean, scale, sub, sum, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import { flatten } from './tangents.js';
import { chordOf, polygonOf, type Sector } from './wireframe.js';

/**
 * The Catmull-Clark limit surface at a smooth vertex: how far it lies from the vertex, and, unless the valence is 2 or
 * the ring is degenerate, its normal and its tangent along each edge.
 */
export function limitFrame({ node, handles, faces }: Sector): { offset: Vec3; normal?: Vec3; tangents?: Vec3[] } {
  const n = handles.length;
  const edges = handles.map(chordOf);
  const centroids = faces.map((face) => sub(mean(polygonOf(face)), node.position));
  const offset = scale(combine(sum(edges), 2, sum(centroids), 4), 1 / (n * (n + 5)));
  const step = (2 * Math.PI) / n;
  const faceWeight = 1 + 4 / (1 + Math.cos(step) + Math.cos(step / 2) * Math.sqrt(18 + 2 * Math.cos(step)));
  const mask = (wave: (radians: number) => number): Vec3 =>
    edges.reduce((total, edge, j) => {
      const [here, next] = [wave(j * step), wave((j + 1) * step)];
      return addScaled(addScaled(total, edge, here), centroids[j], faceWeight * (here + next));
    }, ZERO);
  const [x, y] = [mask(Math.cos), mask(Math.sin)];
  const normal = unit(cross(x, y));
  if (n < 3 || normal === ZERO) return { offset };
  return {
    offset,
    normal,
    tangents: edges.map((_, i) => flatten(combine(x, Math.cos(i * step), y, Math.sin(i * step)), normal)),
  };
}
