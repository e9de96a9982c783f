// Closed models from a few plain numbers, which fast-check can vary and shrink.
import { curveThrough, modelFromCurves } from '../../src/index.ts';
import { addScaled, cross, lerp, mean, sub, unit } from '../../src/math/vec3.ts';
import { edgesOf, subdivided } from './cages.js';
import { CUBE, house, OCTAHEDRON, range, seeded, torusCage } from './shapes.js';

const BASES = { cube: () => CUBE, octahedron: () => OCTAHEDRON, house: () => house(5), torus: () => torusCage(4, 3) };
export const BASE_NAMES = Object.keys(BASES);

/** A modeller's edits. Each adds points, and gives the faces that replace one. */
const EDITS = {
  poke(face, points, outwards) {
    const top = points.push(addScaled(mean(face.map((i) => points[i])), outwards, 0.2)) - 1;
    return face.map((a, i) => [a, face[(i + 1) % face.length], top]);
  },
  extrude(face, points, outwards) {
    const centre = mean(face.map((i) => points[i]));
    const lid = face.map((i) => points.push(addScaled(lerp(points[i], centre, 0.3), outwards, 0.4)) - 1);
    return [lid, ...face.map((a, i) => [a, face[(i + 1) % face.length], lid[(i + 1) % face.length], lid[i]])];
  },
};
export const EDIT_NAMES = Object.keys(EDITS);

const placed = (point, { scale, shift }, random) => point.map((x) => scale * (x + shift + 0.1 * (random() - 0.5)));

export function randomCage({ base, edits, surface, creased, seed, ...place }) {
  const random = seeded(seed);
  const { points, faces } = structuredClone(BASES[base]());
  for (const edit of edits) {
    const [face] = faces.splice(Math.floor(random() * faces.length), 1);
    const [a, b, c] = face.map((i) => points[i]);
    faces.push(...EDITS[edit](face, points, unit(cross(sub(b, a), sub(c, a)))));
  }
  const creases = edgesOf({ faces })
    .filter(() => random() < creased)
    .map((edge) => [...edge, [0.5, 2, 10][Math.floor(3 * random())]]);
  return subdivided({ points: points.map((point) => placed(point, place, random)), faces, creases }, { surface });
}

/** A lumpy ball of closed curves through its poles, and rings that cross them. */
export function randomNetwork({ meridians, rings, surface, seed, ...place }) {
  const random = seeded(seed);
  const [south, north] = [-1, 1].map((z) => placed([0, 0, z], place, random));
  const grid = range(rings).map((ring) =>
    range(2 * meridians).map((step) => {
      const [up, round] = [(Math.PI * (ring + 1)) / (rings + 1), (Math.PI * step) / meridians];
      return placed([Math.sin(up) * Math.cos(round), Math.sin(up) * Math.sin(round), -Math.cos(up)], place, random);
    }),
  );
  const column = (step) => grid.map((ring) => ring[step]);
  const loops = range(meridians).map((step) => [south, ...column(step), north, ...column(step + meridians).reverse()]);
  return modelFromCurves(
    [...loops, ...grid].map((points) => curveThrough([...points, points[0]])),
    { surface },
  );
}
