// Cages and networks for the local surfaces, and a judge of their joins.
import { cross, distance, dot, pointAt, scale, unit } from '../../src/math/vec3.ts';
import { bucket } from '../../src/math/buckets.ts';
import { SMOOTH, UseIndex } from '../../src/model/topology.ts';
import { patchJet } from '../../src/patches/evaluate.ts';
import { sidePoint } from '../../src/patches/kind.ts';

const range = (length) => Array.from({ length }, (_, i) => i);

function splitFaces({ points, faces }) {
  const [all, middles] = [[...points], new Map()];
  const add = (corners) =>
    all.push(range(3).map((k) => corners.reduce((total, i) => total + points[i][k], 0) / corners.length)) - 1;
  const middle = (...ends) => {
    const key = ends.toSorted().join();
    return middles.get(key) ?? middles.set(key, add(ends)).get(key);
  };
  const quads = faces.flatMap((face) => {
    const centre = add(face);
    return face.map((at, i) => [at, middle(at, face[(i + 1) % face.length]), centre, middle(at, face.at(i - 1))]);
  });
  return { points: all, faces: quads };
}

/** A prism whose faces are split some times, pushed onto the unit sphere, and shaken by a share of its edges. */
export function jitteredBall(sides, splits, random, amount = 0.25) {
  const ring = (z) => range(sides).map((i) => [...[Math.cos, Math.sin].map((f) => f((2 * Math.PI * i) / sides)), z]);
  const walls = range(sides).map((i) => [i, (i + 1) % sides, sides + ((i + 1) % sides), sides + i]);
  let cage = {
    points: [...ring(-0.7), ...ring(0.7)],
    faces: [...walls, range(sides).reverse(), range(sides).map((i) => sides + i)],
  };
  for (let split = 0; split < splits; split++) cage = splitFaces(cage);
  const shake = (x) => x + (amount * (random() - 0.5)) / 2 ** splits;
  return { points: cage.points.map((point) => unit(point).map(shake)), faces: cage.faces };
}

/** Rows of points on an uneven, wavy sheet. */
export function jitteredRows(columns, rows, random) {
  const shake = (x) => x + 0.4 * (random() - 0.5);
  return range(rows).map((j) => range(columns).map((i) => [i, j, 0.5 * Math.sin(i) * Math.cos(0.8 * j)].map(shake)));
}

export const linesOf = (rows) => [...rows, ...rows[0].map((_, i) => rows.map((row) => row[i]))];

export function sheetOf(rows) {
  const width = rows[0].length;
  const firsts = range((rows.length - 1) * width).filter((at) => (at + 1) % width > 0);
  return { points: rows.flat(), faces: firsts.map((at) => [at, at + 1, at + width + 1, at + width]) };
}

/** A point, its normal, and the 3 x 3 matrix of its shape operator, which no parameters enter. */
function geometryAt(model, patch, u, v) {
  const jet = patchJet(model.spans(patch), u, v);
  const [position, du, dv, ...seconds] = range(6).map((term) => pointAt(jet, term));
  const area = cross(du, dv);
  const normal = unit(area);
  const [a, b] = [cross(dv, area), cross(area, du)].map((dual) => scale(dual, 1 / dot(area, area)));
  const [l, m, n] = seconds.map((second) => dot(second, normal));
  const shape = range(3).flatMap((i) =>
    range(3).map((j) => l * a[i] * a[j] + m * (a[i] * b[j] + b[i] * a[j]) + n * b[i] * b[j]),
  );
  return { position, normal, shape };
}

/** The greatest gap at any edge, and the greatest jumps in normal and in shape operator at smooth ones. */
export function jumpsOf(model) {
  const { topology } = model.structure;
  const uses = new UseIndex(topology);
  const worst = { gap: 0, normal: 0, curvature: 0, open: 0, creases: 0 };
  topology.edgeKind.forEach((kind, edge) => {
    const users = [...bucket(uses.ofEdge, edge)];
    if (users.length < 2) return worst.open++;
    if (kind !== SMOOTH) worst.creases++;
    for (const t of [0.02, 0.3, 0.61, 0.97]) {
      const [a, b] = users.map((use) =>
        geometryAt(model, uses.side[use] >> 2, ...sidePoint(uses.side[use] & 3, uses.sideParameter(use, t))),
      );
      worst.gap = Math.max(worst.gap, distance(a.position, b.position));
      if (kind !== SMOOTH) continue;
      worst.normal = Math.max(worst.normal, distance(a.normal, b.normal));
      worst.curvature = Math.max(worst.curvature, Math.hypot(...a.shape.map((x, k) => x - b.shape[k])));
    }
  });
  return worst;
}

export const packed = ({ points, ...rest }) => ({ points: points.flat(), ...rest });
