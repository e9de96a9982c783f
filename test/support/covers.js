// Five kinds of region that are hard to divide into quads, on surfaces that are known exactly.
import nurbs from 'nurbs';
import { clamp, cross, decompose, distance, sub, unit } from '../../src/math/vec3.ts';
import { pointsOf } from './measure.js';
import { regularPolygon } from './networks.js';
import { range } from './shapes.js';

const { sin, cos, PI } = Math;
export const waveHeight = (x, y) => 6 * sin(x / 30 + 0.4) * cos(y / 38 - 0.3);

/** The side on the wave above a path, which gives [x, y, x', y']. */
const onWave = (path) => ({
  breaks: [0, 1],
  isFree: false,
  at(t) {
    const [x, y, dx, dy] = path(t);
    const [hx, hy] = [0.2 * cos(x / 30 + 0.4) * cos(y / 38 - 0.3), (-6 / 38) * sin(x / 30 + 0.4) * sin(y / 38 - 0.3)];
    return { point: [x, y, waveHeight(x, y)], tangent: [dx, dy, hx * dx + hy * dy], normal: unit([-hx, -hy, 1]) };
  },
});

export const polygonOnWave = (corners) =>
  corners.map(([x, y], i) => {
    const [dx, dy] = corners[(i + 1) % corners.length].map((to, k) => to - [x, y][k]);
    return onWave((t) => [x + t * dx, y + t * dy, dx, dy]);
  });

const quarterOfEllipse = (k) =>
  onWave((t) => {
    const a = ((k + t) * PI) / 2;
    return [50 * cos(a), 30 * sin(a), -25 * PI * sin(a), 15 * PI * cos(a)];
  });

const sideOfOctant = (k) => ({
  breaks: [0, 1],
  isFree: false,
  at(t) {
    const turned = (...xyz) => range(3).map((i) => xyz[(i - k + 3) % 3]);
    const [c, s] = [cos((t * PI) / 2), sin((t * PI) / 2)];
    return { point: turned(10 * c, 10 * s, 0), tangent: turned(-5 * PI * s, 5 * PI * c, 0), normal: turned(c, s, 0) };
  },
});

const pairs = (...xy) => range(xy.length / 2).map((i) => xy.slice(2 * i, 2 * i + 2));

export const RIMS = {
  thin: polygonOnWave(pairs(0, 0, 100, 0, 90, 6)),
  L: polygonOnWave(pairs(0, 0, 100, 0, 100, 30, 30, 30, 30, 100, 0, 100)),
  pentagon: polygonOnWave(regularPolygon(5, 50)),
  ellipse: range(4).map(quarterOfEllipse),
  octant: range(3).map(sideOfOctant),
};

/** A rim as a network's curves: Hermite cubics, which are within 1e-5 of it. */
export const curvesOfRim = (rim, spans = 16) =>
  rim.map(({ at }) => ({
    degree: 3,
    knots: [0, ...range(spans + 1).flatMap((k) => [k, k, k]), spans],
    points: range(spans + 1)
      .map((k) => at(k / spans))
      .flatMap(({ point, tangent }) =>
        [-1, 0, 1].map((way) => point.map((x, k) => x + (way * tangent[k]) / (3 * spans))),
      )
      .slice(1, -1),
  }));

/** The circular arc centre + x cos a + y sin a, for a from 0 to `angle`, in four rational spans. */
export function arc(centre, x, y, angle) {
  const weights = range(9).map((k) => (k % 2 ? cos(angle / 8) : 1));
  const point = (w, k) => centre.map((c, i) => c + (x[i] * cos((k * angle) / 8) + y[i] * sin((k * angle) / 8)) / w);
  return { degree: 2, knots: [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4], weights, points: weights.map(point) };
}

/** Part of the unit cylinder about z. Past half a turn it is no height field. */
export const trough = (angle) => [
  ...[0, 2].map((z) => arc([0, 0, z], [1, 0, 0], [0, 1, 0], angle)),
  ...[0, angle].map((a) => ({ points: [0, 2].map((z) => [cos(a), sin(a), z]) })),
];

/** Half circles from pole to pole of the unit sphere. */
export const meridians = (count) =>
  range(count).map((k) => arc([0, 0, 0], [0, 0, 1], [cos((2 * PI * k) / count), sin((2 * PI * k) / count), 0], PI));

/** The point of a NURBS surface that is nearest to `point`, its normal and its (u, v), by the `nurbs` package. */
export function footFinder({ degree, knots, points }) {
  const columns = knots[0].length - degree[0] - 1;
  const net = range(columns).map((i) => pointsOf(points).filter((_, at) => at % columns === i));
  const surface = nurbs({ degree, knots, points: net });
  const [at, du, dv] = [undefined, [1, 0], [0, 1]].map((order) => {
    const evaluator = surface.evaluator(order);
    return (place) => evaluator([], ...place);
  });
  const grid = range(21 * 21)
    .map((k) => [(k % 21) / 20, Math.floor(k / 21) / 20])
    .map((place) => [place, at(place)]);
  return (point) => {
    let [place] = grid.reduce((a, b) => (distance(b[1], point) < distance(a[1], point) ? b : a));
    for (let round = 0; round < 12; round++) {
      const step = decompose(sub(point, at(place)), du(place), dv(place));
      place = place.map((t, k) => clamp(t + step[k]));
    }
    return { place, distance: distance(point, at(place)), normal: cross(du(place), dv(place)) };
  };
}
