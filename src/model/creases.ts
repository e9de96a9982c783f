import { counted, listed } from '../errors.js';
import { angle, areaVector, DEGREE, pointAt } from '../math/vec3.js';
import type { Cage } from './cage.js';
import { faceLoop, type HalfEdges } from './half-edges.js';

export interface CreaseOptions {
  /** Edges whose faces meet at more than this many degrees are sharp. Default: none are. */
  creaseAngle?: number;
  /** Edges across which the file's normals differ are sharp. Default: false. */
  creaseNormals?: boolean;
}

/** Files round their normals, so copies of one normal may differ by this much. */
const SAME_NORMAL = 1 * DEGREE;

/** A number that names the edge between two points, whichever way it runs. */
export const edgeKey = (a: number, b: number): number => (Math.max(a, b) * (Math.max(a, b) + 1)) / 2 + Math.min(a, b);

/** The sharpness that the cage's tags give each half-edge. Of two tags on one edge, the later counts. */
export function taggedSharpness({ origin, next, pointOf }: HalfEdges, cage: Cage, warnings: string[]): Float64Array {
  const keyOf = ({ from, to }: Cage['creases'][number]): number => edgeKey(pointOf[from], pointOf[to]);
  const tags = new Map(cage.creases.map((tag) => [keyOf(tag), tag.sharpness]));
  const isTagged = new Uint8Array(pointOf.length);
  for (const { from, to } of cage.creases) isTagged[pointOf[from]] = isTagged[pointOf[to]] = 1;
  const [sharpness, found] = [new Float64Array(origin.length), new Set<number>()];
  for (let edge = 0; tags.size > 0 && edge < origin.length; edge++) {
    if (!isTagged[origin[edge]]) continue;
    const key = edgeKey(origin[edge], origin[next[edge]]);
    sharpness[edge] = tags.get(key) ?? 0;
    if (tags.has(key)) found.add(key);
  }
  const stray = cage.creases.filter((tag) => tag.sharpness > 0 && !found.has(keyOf(tag)));
  if (stray.length > 0)
    warnings.push(
      `ignored ${counted(stray.length, 'crease tag')} on no edge: ${listed(stray.map(({ from, to }) => `${from}-${to}`))}`,
    );
  return sharpness;
}

export function markCreases(mesh: HalfEdges, cage: Cage, options: CreaseOptions, warnings: string[]): void {
  const { origin, next, twin, corner, sharp } = mesh;
  const markWhere = (isSharp: (edge: number, other: number) => boolean): void =>
    twin.forEach((other, edge) => {
      if (isSharp(edge, other) && other >= 0) sharp[edge] = sharp[other] = true;
    });

  if (cage.creases.length > 0) {
    const tagged = taggedSharpness(mesh, cage, warnings);
    markWhere((edge) => tagged[edge] > 0);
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
