import { expect } from 'vitest';
import { evaluate, intersect, tessellate } from '../../src/index.ts';
import { angle, distance, dot, lerp, pointAt, sub, ZERO } from '../../src/math/vec3.ts';
import { boxOfCell, cellOver, halvesOf } from '../../src/operations/intersect/cell.ts';
import { sheetsOf } from '../../src/operations/intersect/sheet.ts';
import { spotAt } from '../../src/operations/intersect/spot.ts';
import { UNIT_SQUARE } from '../../src/patches/kind.ts';
import { runSteps } from '../../src/run-steps.ts';
import { seeded } from './shapes.js';

export const plane = (normal, offset = 0) => ({ normal, offset });
export const totalLength = ({ branches }) => branches.reduce((sum, { length }) => sum + length, 0);
export const kindsOf = ({ contacts }) => contacts.map(({ kind }) => kind);
export const moved = (model, shift) => model.withPoints(model.points.map((x, at) => x + shift[at % 3]));

/** The furthest that a point of a branch lies from the places that are named for it, or from the plane. */
export function residualOf({ branches }, a, b) {
  const off = (model, point, { patch, u, v, placement }) =>
    distance(point, evaluate(model, [patch, u, v], { placement }).positions);
  const offB = (point, place) =>
    b.normal ? Math.abs(dot(b.normal, point) - b.offset) / Math.hypot(...b.normal) : off(b, point, place);
  return branches
    .flatMap(({ points, onA, onB }) => points.flatMap((point, i) => [off(a, point, onA[i]), offB(point, onB[i])]))
    .reduce((most, value) => Math.max(most, value), 0);
}

/** The length in which a plane cuts the triangles of a model: a truth that shares no code with the tracer. */
export function meshSectionLength(model, { normal, offset }, detail) {
  const { positions, indices } = tessellate(model, detail);
  let length = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const corners = [0, 1, 2].map((k) => pointAt(positions, indices[at + k]));
    const heights = corners.map((corner) => dot(normal, corner) - offset);
    const ends = [0, 1, 2].flatMap((i) => {
      const [p, q] = [heights[i], heights[(i + 1) % 3]];
      return p > 0 === q > 0 ? [] : [lerp(corners[i], corners[(i + 1) % 3], p / (p - q))];
    });
    if (ends.length === 2) length += distance(...ends);
  }
  return length;
}

export async function expectLoops(a, b, lengths, kinds = []) {
  const found = await intersect(a, b);
  expect(found.branches.map(({ closed }) => closed)).toEqual(lengths.map(() => true));
  found.branches.forEach(({ length }, i) => expect(Math.abs(length / lengths[i] - 1)).toBeLessThan(1e-7));
  expect(residualOf(found, a, b)).toBeLessThan(1e-12 * a.size);
  expect(kindsOf(found)).toEqual(kinds);
  return found;
}

/** Cuts through a point of the first patch, and compares with the section of the mesh. */
export async function expectSectionOf(model) {
  const normal = [0.8, 0.5, 0.33];
  const cut = plane(normal, dot(normal, evaluate(model, [0, 0.4, 0.55]).positions));
  const found = await intersect(model, cut);
  const truth = meshSectionLength(model, cut, { tolerance: 5e-4 * model.size });
  expect(Math.abs(totalLength(found) / truth - 1)).toBeLessThan(5e-3);
  expect(residualOf(found, model, cut)).toBeLessThan(1e-10 * model.size);
  expect(found.warnings).toEqual([]);
  return found;
}

/** Follows a random path of halvings, and checks each cell's bounds at its corners and inside. */
export async function expectCellsHold(model) {
  const random = seeded(7);
  const sheets = await runSteps(sheetsOf(model, ZERO), {});
  const sheet = sheets[Math.floor(random() * sheets.length)];
  const escapes = [];
  for (let cell = cellOver(sheet, UNIT_SQUARE), depth = 0; depth < 50; depth++) {
    const { rect, centre, halfU, halfV, axes, slack, cone } = cell;
    const box = boxOfCell(cell, 0);
    for (const [s, t] of [
      [0, 0],
      [1, 0],
      [0, 1],
      [1, 1],
      [random(), random()],
    ]) {
      const [u, v] = [rect[0] + s * (rect[2] - rect[0]), rect[1] + t * (rect[3] - rect[1])];
      const { position, normal, isSingular } = spotAt(sheet, u, v);
      const off = sub(position, centre).map((x, k) => x - (2 * s - 1) * halfU[k] - (2 * t - 1) * halfV[k]);
      const isInside = (axis, k) =>
        Math.abs(dot(off, axis)) <= slack[k] && position[k] >= box.min[k] && position[k] <= box.max[k];
      if (!axes.every(isInside) || (!isSingular && angle(normal, axes[2]) > cone)) escapes.push({ depth, u, v });
    }
    cell = halvesOf(cell)[Number(random() < 0.5)];
  }
  expect(escapes).toEqual([]);
}
