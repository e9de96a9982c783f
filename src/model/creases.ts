import { counted, listed } from '../errors.js';
import { angle, areaVector, DEGREE, pointAt } from '../math/vec3.js';
import type { Cage } from './cage.js';
import { faceLoop, type HalfEdges } from './half-edges.js';

export interface CreaseOptions {
  /** Whether `t crease` and `t corner` lines count. Default: true. */
  creaseTags?: boolean;
  /** Edges whose faces meet at more than this many degrees are sharp. Default: none are. */
  creaseAngle?: number;
  /** Edges across which the file's normals differ are sharp. Default: false. */
  creaseNormals?: boolean;
}

/** Files round their normals, so copies of one normal may differ by this much. */
const SAME_NORMAL = 1 * DEGREE;

export function markCreases(mesh: HalfEdges, cage: Cage, options: CreaseOptions, warnings: string[]): void {
  const { origin, next, twin, corner, sharp, pointOf } = mesh;
  const markWhere = (isSharp: (edge: number, other: number) => boolean): void =>
    twin.forEach((other, edge) => {
      if (isSharp(edge, other) && other >= 0) sharp[edge] = sharp[other] = true;
    });

  if (options.creaseTags !== false && cage.creases.length > 0) {
    const key = (a: number, b: number): number => Math.min(a, b) * pointOf.length + Math.max(a, b);
    const tags = cage.creases.filter(({ sharpness }) => sharpness > 0);
    const found = new Map(tags.map(({ from, to }) => [key(pointOf[from], pointOf[to]), false]));
    markWhere((edge) => {
      const at = key(origin[edge], origin[next[edge]]);
      if (found.has(at)) found.set(at, true);
      return found.has(at);
    });
    const stray = tags.filter(({ from, to }) => !found.get(key(pointOf[from], pointOf[to])));
    if (stray.length > 0) {
      warnings.push(
        `ignored ${counted(stray.length, 'crease tag')} on no edge: ${listed(stray.map(({ from, to }) => `${from}-${to}`))}`,
      );
    }
  }

  const { creaseAngle } = options;
  if (creaseAngle !== undefined) {
    const normals = new Array(next.length);
    mesh.firstEdge.forEach((_, face) => {
      const loop = faceLoop(mesh, face);
      const normal = areaVector(loop.map((edge) => pointAt(cage.points, origin[edge])));
      for (const edge of loop) normals[edge] = normal;
    });
    markWhere((edge, other) => other >= 0 && angle(normals[edge], normals[other]) > creaseAngle * DEGREE);
  }

  if (options.creaseNormals) {
    const normals = cage.cornerNormals;
    if (!normals) warnings.push('the file has no normals to take creases from');
    else
      markWhere(
        (edge, other) =>
          other >= 0 && angle(pointAt(normals, corner[edge]), pointAt(normals, corner[next[other]])) > SAME_NORMAL,
      );
  }
}
