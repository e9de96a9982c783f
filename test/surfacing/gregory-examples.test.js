// Values worked out independently of this code, from the formulas of Chiyokura and Kimura (1983) and Chiyokura (1986).
import { test } from 'vitest';
import { evaluate } from '../../src/index.ts';
import { add, cross, decompose, pointAt, sub, unit } from '../../src/math/vec3.ts';
import { limitFrame } from '../../src/surfacing/gregory/restart.ts';
import { scoreFill } from '../../src/surfacing/gregory/score.ts';
import { innerPoints, sideOf } from '../../src/surfacing/gregory/sides.ts';
import { expectNear } from '../support/expect.js';
import { CUBE, loadCage, loadPatches, OCTAHEDRON, range } from '../support/shapes.js';

const CORNERS = [0, 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1];
const UNIT_CUBE = { ...CUBE, points: CUBE.points.map((point) => unit(point)) };

function examplePatch() {
  const points = range(16).map((at) => [at & 3, at >> 2, ((at & 3) * (at >> 2)) % 3]);
  const inner = [5, 6, 9, 10];
  const moved = points.map(([i, j, z], at) =>
    inner.includes(at) ? [1.1 * i, 0.9 * j, z + 0.5 * (i - 2 * j)] : [i, j, z],
  );
  return { kind: 'gregory', points: moved, twins: inner.map((at) => points[at]) };
}

const fillOf = (model) => Float64Array.of(...model.patch(0).points, ...evaluate(model, CORNERS).normals);

test('a patch and its derivatives', async () => {
  const model = await loadPatches(examplePatch());
  const { positions, du, dv, duu, duv, dvv } = evaluate(model, [0, 0.25, 0.625]);
  expectNear(positions, [0.772878671621, 1.846728040026, 0.449654715402], 1e-10);
  expectNear(
    [du, dv],
    [
      [3.116788145398, -0.132216218745, 0.810850805166],
      [-0.006001387513, 2.981159574496, -0.679836973852],
    ],
    1e-10,
  );
  expectNear(
    [duu, duv],
    [
      [-0.154924005471, 0.299699080602, -4.896769846331],
      [-0.052776387924, -0.043047240926, -2.610369973882],
    ],
    1e-10,
  );
  expectNear(dvv, [-0.074451671393, 0.119789763053, -4.869673226433], 1e-10);
  expectNear(
    evaluate(model, [0, 0, 0, 0, 1e-13, 0, 0, 0, 1e-13]).duv,
    [0.45, -0.45, 6.75, 0.9, -0.9, 4.5, 0, 0, 9],
    1e-10,
  );
});

test('a join through a basis patch', () => {
  const curve = [
    [0, 0, 0],
    [1, 0, 0.5],
    [2, 0.5, 0.5],
    [3, 0, 0],
  ];
  const [b0, b3] = [
    [0.2, 1, 0],
    [-0.3, 0.8, 0.4],
  ];
  const [c0, c2] = [sub(curve[1], curve[0]), sub(curve[3], curve[2])];
  const side = sideOf(curve, unit(cross(c0, b0)), unit(cross(c2, b3)));
  expectNear(
    [decompose(b0, side.field[0], c0), decompose(b3, side.field[1], c2)],
    [1.003992031841, 0.16, 0.59160797831, -0.6],
    1e-10,
  );
  const legs = innerPoints(side, b0, b3).map((point, i) => sub(point, curve[i + 1]));
  expectNear(
    legs,
    [0.097562369498, 0.865927929471, -0.085811608198, -0.069104297169, 0.419261262804, 0.047521725135],
    1e-10,
  );
});

test('the top face of a cube', async () => {
  const model = await loadCage(UNIT_CUBE);
  const { points } = model.patch(0);
  expectNear(pointAt(points, 1), [-0.231332903865, -0.750358951852, 0.750358951852], 1e-10);
  expectNear(
    [pointAt(points, 5), pointAt(points, 16)],
    [-0.327885278887, -0.344999017959, 1.213388446633, -0.344999017959, -0.327885278887, 1.213388446633],
    1e-10,
  );
  expectNear(
    evaluate(model, [0, 0.25, 0.625, 0, 0.5, 0.5]).positions,
    [-0.370745992466, 0.180430548015, 0.911019880165, 0, 0, 1],
    1e-10,
  );
});

test('a face of an octahedron', async () => {
  const { positions } = evaluate(await loadCage(OCTAHEDRON), [0, 0.5, 0.5, 0, 1, 1]);
  expectNear(positions, [0.857462207644, 0.363392262224, 0.363392262224, unit([1, 1, 1])], 1e-10);
});

test('the scores of a round face and of a strained one', async () => {
  const scoresOf = (model) => Object.values(scoreFill(fillOf(model), false));
  expectNear(
    scoresOf(await loadCage(UNIT_CUBE)),
    [0.027549231629, 0.692772754972, 4.13823503799, 3.318700895632],
    1e-10,
  );
  const strained = examplePatch();
  strained.points[1] = [1, 2, 0];
  expectNear(
    scoresOf(await loadPatches(strained)),
    [0.429500872445, 0.064146641049, 12.457764241541, 5.086077515685],
    1e-10,
  );
});

test("the score's gradient matches central differences", async () => {
  const strained = examplePatch();
  strained.points[1] = [1, 2, 0];
  const [fill, gradient] = [fillOf(await loadPatches(strained)), new Float64Array(72)];
  scoreFill(fill, false, gradient);
  const energyAt = (at, shift) => scoreFill(fill.with(at, fill[at] + shift), false).energy;
  expectNear(
    gradient,
    range(72).map((at) => (energyAt(at, 1e-6) - energyAt(at, -1e-6)) / 2e-6),
    1e-6,
  );
});

test('the limit frame at a vertex of five edges', () => {
  const lifted = ([x, y]) => ({ position: [x, y, 0.2 * x * x + 0.1 * x * y + 0.1 * y * y + 0.05 * x ** 3] });
  const spoke = (k) => [Math.cos((2 * Math.PI * k) / 5), Math.sin((2 * Math.PI * k) / 5), 0];
  const node = lifted([0, 0]);
  const handles = range(5).map((k) => ({ node, opposite: { node: lifted(spoke(k)) } }));
  const quad = (k) => [node, lifted(spoke(k)), lifted(add(spoke(k), spoke(k + 1))), lifted(spoke(k + 1))];
  const { offset, tangents } = limitFrame({
    node,
    handles,
    faces: range(5).map((k) => ({ handles: quad(k).map((corner) => ({ node: corner })) })),
  });
  expectNear([offset, tangents[0]], [0, 0, 0.099270509831, 0.998269021443, 0, 0.058812930779], 1e-10);
});
