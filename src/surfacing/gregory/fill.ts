import {
  add,
  addScaled,
  distance,
  dot,
  lerp,
  mean,
  setPoint,
  sub,
  sum,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { halveSide, innerPoints, link, middleNormal, middleOf, reverseSide, sideOf, type Side } from './sides.js';
import { patchCountOf, type Face } from './wireframe.js';

/** A filled patch is its 20 points, then the normals at its four corners. */
export const [FILL_POINTS, FILL_SIZE] = [60, 72];

/** For each side, where its first three curve points and its two inner points stand among the 20. */
export const PLACES = [
  [0, 1, 2, 5, 6],
  [3, 7, 11, 17, 19],
  [15, 14, 13, 10, 9],
  [12, 8, 4, 18, 16],
];

/** Fills a face from its own handles and normals alone: one patch for a quad or a needle, else one at each corner. */
export function fillFace(
  face: Face,
  out: Float64Array = new Float64Array(FILL_SIZE * patchCountOf(face)),
): Float64Array {
  const normals = face.sectors.map((sector) => sector.normal);
  const sides = face.handles.map(({ node, tangent, reach, opposite }, k) => {
    const [from, to] = [node.position, opposite.node.position];
    const chord = distance(from, to);
    const [first, second] = [
      addScaled(from, tangent, reach * chord),
      addScaled(to, opposite.tangent, opposite.reach * chord),
    ];
    return sideOf([from, first, second, to], normals[k], normals[(k + 1) % normals.length]);
  });
  if (face.apex >= 0) fillNeedle(sides, normals, face.apex, out);
  else if (sides.length === 4) fillQuad(sides, normals, out, 0);
  else fillPolygon(sides, normals, out);
  return out;
}

export function fillQuad(sides: Side[], normals: Vec3[], out: Float64Array, patch: number): void {
  const first = (patch * FILL_SIZE) / 3;
  for (let k = 0; k < 4; k++) {
    const [before, after, places] = [sides[(k + 3) & 3].curve, sides[(k + 1) & 3].curve, PLACES[k]];
    const inner = innerPoints(
      sides[k],
      sub(before[2], before[3]),
      sub(after[1], after[0]),
      middleOf(sides[(k + 2) & 3]),
    );
    for (let i = 0; i < 3; i++) setPoint(out, first + places[i], sides[k].curve[i]);
    setPoint(out, first + places[3], inner[0]);
    setPoint(out, first + places[4], inner[1]);
    setPoint(out, first + 20 + k, normals[k]);
  }
}

/** The fourth side, u = 0, collapses at the apex. */
function fillNeedle(sides: Side[], normals: Vec3[], apex: number, out: Float64Array): void {
  const order = [apex, (apex + 1) % 3, (apex + 2) % 3];
  const [leaving, base, returning] = order.map((k) => sides[k]);
  const tip = leaving.curve[0];
  const collapsed: Side = { curve: [tip, tip, tip, tip], field: [ZERO, ZERO] };
  fillQuad(
    [leaving, base, returning, collapsed],
    [...order, apex].map((k) => normals[k]),
    out,
    0,
  );
  setPoint(out, 16, lerp(leaving.curve[1], returning.curve[2], 1 / 3));
  setPoint(out, 18, lerp(leaving.curve[1], returning.curve[2], 2 / 3));
}

/** Where a sphere through the middles of a polygon's sides, with their normals, would put its centre. */
export function centreOf(middles: Vec3[], sideNormals: Vec3[], fallback: Vec3): { centre: Vec3; normal: Vec3 } {
  const [centroid, normal] = [mean(middles), unit(sum(sideNormals), fallback)];
  let [rise, weight] = [0, 0];
  middles.forEach((middle, i) => {
    rise += dot(sub(middle, centroid), add(sideNormals[i], normal));
    weight += 1 + dot(sideNormals[i], normal);
  });
  return { centre: addScaled(centroid, normal, rise / weight), normal };
}

function fillPolygon(sides: Side[], normals: Vec3[], out: Float64Array): void {
  const halves = sides.map(halveSide);
  const middles = halves.map(([first]) => first.curve[3]);
  const sideNormals = sides.map(middleNormal);
  const { centre, normal: centreNormal } = centreOf(middles, sideNormals, normals[0]);
  const spokes = middles.map((middle, i) => link(middle, sideNormals[i], centre, centreNormal));
  for (let i = 0, before = sides.length - 1; i < sides.length; before = i++) {
    const quad = [halves[i][0], spokes[i], reverseSide(spokes[before]), halves[before][1]];
    fillQuad(quad, [normals[i], sideNormals[i], centreNormal, sideNormals[before]], out, i);
  }
}
