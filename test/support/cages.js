// Cages for subdivision, and a plain uniform subdivider to judge them by.
import { modelFromPolygons } from '../../src/index.ts';
import { add, lerp, mean, scale } from '../../src/math/vec3.ts';
import { CUBE } from './shapes.js';

export const subdivided = ({ points, ...rest }, options) =>
  modelFromPolygons({ points: points.flat(), ...rest }, options);

/** The cube's limit surface, with the whole texture on each face. */
export const smoothCube = (options) =>
  subdivided({ ...CUBE, uvs: CUBE.faces.map(() => [0, 0, 1, 0, 1, 1, 0, 1]) }, options);

/** The test cage of valence n: sectors of `size` x `size` quads round the origin, on a cubic. The first quad is at the origin. */
export function starCage(n, size = 2) {
  const points = [[0, 0, 0]];
  const at = (k, i, j) => (i === 0 ? (j === 0 ? 0 : at(k + 1, j, 0)) : 1 + ((k % n) * size + i - 1) * (size + 1) + j);
  const faces = [];
  for (let k = 0; k < n; k++) {
    const [a, b] = [k, k + 1].map((turn) => (2 * Math.PI * turn) / n);
    for (let i = 1; i <= size; i++) {
      for (let j = 0; j <= size; j++) {
        const [x, y] = [Math.cos, Math.sin].map((wave) => i * wave(a) + j * wave(b));
        points.push([x, y, 0.2 * x * x + 0.1 * x * y + 0.1 * y * y + 0.05 * x ** 3]);
        if (j < size) faces.push([at(k, i - 1, j), at(k, i, j), at(k, i, j + 1), at(k, i - 1, j + 1)]);
      }
    }
  }
  return { points, faces };
}

export const edgesOf = ({ faces }) =>
  faces.flatMap((face) => face.map((a, i) => [a, face[(i + 1) % face.length]])).filter(([a, b]) => a < b);

/** The cage with its points jittered, and sharpness of every sort on some edges and points. */
export function roughened(cage, random) {
  const sharpness = () => [0.4, 1, 1.7, 2, 3, 10][Math.floor(6 * random())];
  return {
    ...cage,
    points: cage.points.map((point) => point.map((x) => x + 0.3 * (random() - 0.5))),
    creases: edgesOf(cage)
      .filter(() => random() < 0.35)
      .map((edge) => [...edge, sharpness()]),
    corners: [...cage.points.keys()].filter(() => random() < 0.1).map((point) => [point, sharpness()]),
  };
}

/** One step of Catmull and Clark on a whole cage, with uniform creasing. Points keep their numbers. */
export function subdivideOnce({ points, faces, creases = [], corners = [] }) {
  const key = (a, b) => `${Math.min(a, b)} ${Math.max(a, b)}`;
  const tags = new Map(creases.map(([a, b, sharpness]) => [key(a, b), sharpness]));
  const centres = faces.map((face) => mean(face.map((point) => points[point])));
  const edges = new Map();
  faces.forEach((face, f) =>
    face.forEach((a, i) => {
      const b = face[(i + 1) % face.length];
      if (!edges.has(key(a, b))) edges.set(key(a, b), { ends: [a, b], centres: [], index: points.length + edges.size });
      edges.get(key(a, b)).centres.push(centres[f]);
    }),
  );
  const all = [...edges.values()].map((edge) => ({
    ...edge,
    sharpness: edge.centres.length < 2 ? 10 : (tags.get(key(...edge.ends)) ?? 0),
  }));
  const fade = (sharpness) => (sharpness >= 10 ? 10 : Math.max(0, sharpness - 1));
  const spokesAt = points.map(() => []);
  for (const edge of all) for (const end of edge.ends) spokesAt[end].push(edge);

  const moved = points.map((point, v) => {
    const [spokes, pin] = [spokesAt[v], corners.find(([own]) => own === v)?.[1] ?? 0];
    const far = ({ ends }) => points[ends[0] + ends[1] - v];
    const rule = (left) => {
      const sharp = spokes.filter(({ sharpness }) => left(sharpness) > 0);
      if (left(pin) > 0 || sharp.length > 2) return point;
      if (sharp.length === 2) return lerp(point, mean(sharp.map(far)), 1 / 4);
      return lerp(
        point,
        scale(add(mean(spokes.map(far)), mean(spokes.flatMap((spoke) => spoke.centres))), 0.5),
        2 / spokes.length,
      );
    };
    const ending = [pin, ...spokes.map(({ sharpness }) => sharpness)].filter((own) => own > 0 && own <= 1);
    return lerp(
      rule(fade),
      rule((own) => own),
      ending.length ? ending.reduce((a, b) => a + b) / ending.length : 1,
    );
  });
  const middles = all.map((edge) => {
    const middle = mean(edge.ends.map((end) => points[end]));
    return lerp(lerp(middle, mean(edge.centres), 0.5), middle, Math.min(1, edge.sharpness));
  });
  const between = (a, b) => edges.get(key(a, b)).index;
  return {
    points: [...moved, ...middles, ...centres],
    faces: faces.flatMap((face, f) =>
      face.map((a, i) => [
        a,
        between(a, face[(i + 1) % face.length]),
        points.length + all.length + f,
        between(face.at(i - 1), a),
      ]),
    ),
    creases: all
      .filter(({ sharpness }) => sharpness > 1)
      .flatMap(({ ends, index, sharpness }) => ends.map((end) => [end, index, fade(sharpness)])),
    corners: corners.map(([point, sharpness]) => [point, fade(sharpness)]),
  };
}
