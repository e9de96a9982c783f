// The deflected plate as a Model. A Coons-Gregory patch with quartic rows is exactly an element's shape.
import { elevate } from '../../math/bernstein.js';
import { boxOf } from '../../math/box.js';
import { clamp, lerp, type Vec3 } from '../../math/vec3.js';
import { modelOfPatches } from '../../model/loose-patches.js';
import type { Model } from '../../model/model.js';
import { CREASE, SMOOTH, TopologyBuilder, type Topology } from '../../model/topology.js';
import { coonsGregoryPatch, reverseSide, type CoonsSide } from '../../patches/coons-gregory.js';
import type { Patch } from '../../patches/kind.js';
import type { Steps } from '../../steps.js';
import { quadPoint } from './element.js';
import { quadOf, type PlateMesh } from './mesh.js';

/** From no moment to the greatest: blue, teal, yellow, orange and red. */
const RAMP: Vec3[] = [
  [0.16, 0.3, 0.75],
  [0.2, 0.72, 0.75],
  [0.95, 0.9, 0.35],
  [0.97, 0.55, 0.15],
  [0.8, 0.1, 0.12],
];

function colorOf(share: number): Vec3 {
  const along = clamp(share) * (RAMP.length - 1);
  const stop = Math.min(Math.floor(along), RAMP.length - 2);
  return lerp(RAMP[stop], RAMP[stop + 1], along - stop);
}

const quartic = (cubic: number[]): number[] =>
  elevate(
    cubic.map((height) => [height]),
    4,
  ).flat();

function patchOf(mesh: PlateMesh, element: number, weights: Float64Array, scale: number): Patch {
  const corners = quadOf(mesh, element);
  const [bottom, right, top, left] = [0, 1, 2, 3].map((side): CoonsSide => {
    const turned = corners.map((_, k) => corners[(side + k) & 3]);
    const weight = (shift: number, i: number): number => weights[6 * ((side + shift) & 3) + i];
    const rowAt = (r: number, heights: number[]): Vec3[] =>
      heights.map((height, i) => mesh.plane.lift(quadPoint(turned, i / 4, r), scale * height));
    const within = quartic([weight(3, 2), weight(0, 3), weight(0, 4), weight(1, 1)]);
    // The bubble's t² (1 - t)² is a sixth of the middle Bernstein polynomial, and a row is a third of a derivative.
    within[2] += weight(0, 5) / 18;
    const curve = rowAt(0, quartic([weight(0, 0), weight(0, 1), weight(0, 2), weight(1, 0)]));
    return { rows: [curve, rowAt(1 / 3, within), curve], start: [3], end: [3] };
  });
  return coonsGregoryPatch(1, [bottom, reverseSide(top), reverseSide(left), right]);
}

function topologyOf({ nodes, edges, edgeOf }: PlateMesh): Topology {
  const builder = new TopologyBuilder(nodes.length);
  for (const { ends, sides } of edges) builder.addEdge(...ends, sides.length > 1 ? SMOOTH : CREASE);
  edgeOf.forEach((edge, side) => builder.addEvenSide(2 * edge + Number(edges[edge].sides[0] !== side)));
  return builder.build();
}

/** Texture coordinates that run from 0 to 1 over the rectangle round the plate, so that no edge is a seam. */
function planUvs({ nodes, elements, plane }: PlateMesh): Float64Array {
  const places = nodes.map(([x, y]) => [x, plane.hand * y]);
  const { min, max } = boxOf(places.flatMap((place) => [...place, 0]));
  const uvs = places.map((place) => place.map((x, k) => (x - min[k]) / (max[k] - min[k])));
  return Float64Array.from(elements.flat().flatMap((node) => uvs[node]));
}

/** `shares` are the nodes' moments, as shares of the greatest. */
export function* deflectedModel(
  mesh: PlateMesh,
  weights: Float64Array[],
  scale: number,
  shares: number[],
  warnings: string[],
): Steps<Model> {
  const [patches, patchColors] = [[] as Patch[], new Float64Array(12 * weights.length)];
  for (const [element, nodes] of mesh.elements.entries()) {
    if (element % 512 === 0) yield { done: element / weights.length, step: 'making patches' };
    patches.push(patchOf(mesh, element, weights[element], scale));
    nodes.forEach((node, corner) => patchColors.set(colorOf(shares[node]), 12 * element + 3 * corner));
  }
  const structure = { topology: topologyOf(mesh), patchColors, patchUvs: planUvs(mesh), up: mesh.plane.up };
  return modelOfPatches({ patches, structure }, {}, warnings);
}
