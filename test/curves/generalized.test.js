import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solveBasis, spanAt, weightsAt } from '../../src/curves/generalized/basis.ts';
import { readSection, readSpace } from '../../src/curves/generalized/definition.ts';
import { checkDesign, criticalLength } from '../../src/curves/generalized/design.ts';
import { generalizedCurve } from '../../src/curves/generalized/index.ts';
import { finish } from '../../src/steps.ts';
import { expectNear, failure } from '../support/expect.js';
import { range, seeded } from '../support/shapes.js';
import { CIRCLE, randomBasis, SQUARE } from '../support/kinds/generalized.js';

const { cos, sin, cosh, exp, PI } = Math;
const forAll = (...parts) => fc.assert(fc.asyncProperty(fc.nat(1e6), ...parts), { seed: 1, numRuns: 30 });
const across = ({ domain: [from, to] }, steps = 60) => range(steps + 1).map((k) => from + ((to - from) * k) / steps);
const trace = (curve, derivative) => across(curve).map((x) => curve.at(x, derivative));
const randomPoints = (random, count) => range(count).map(() => [random(), random(), random()]);
const unitPoints = (count, one) => range(count).map((i) => [Number(i === one), 0, 0]);
const clamped = (order, ...breaks) => [
  ...range(order - 1).fill(breaks[0]),
  ...breaks,
  ...range(order - 1).fill(breaks.at(-1)),
];
const inSpace = (basis) =>
  generalizedCurve({ ...basis, points: unitPoints(basis.knots.length - (basis.closed ? 1 : basis.order), 0) });
const bSplinesAt = (basis, x) =>
  weightsAt(spanAt(finish(solveBasis(readSpace(basis, basis.knots.length - basis.order))), x), x);

describe('worked examples', () => {
  const mixed = { order: 4, knots: clamped(4, 0, 1, 2.5, 3), spaces: [{}, { trigonometric: 1.5 }, { hyperbolic: 2 }] };

  test('a cubic, a trigonometric and a hyperbolic span', async () => {
    expectNear(bSplinesAt(mixed, 1.5), [0.148149500649, 0.433898779414, 0.389117895478, 0.028833824459], 1e-12);
    const curve = await generalizedCurve({ ...mixed, points: [0, 2, -1, 3, 0, 1].map((y, x) => [x, y, 0]) });
    expectNear(curve.at(1.5), [2.298636043745, 1.029753908317, 0], 1e-12);
    expectNear(curve.at(1.5, 1), [1.255127431521, 0.95557147036, 0], 1e-12);
    // Point i has x = i, so a new one has x = i - 1 + its share of point i.
    const shares = curve.insertKnot(2).definition.points.map(([x], i) => x - i + 1);
    expectNear(shares, [1, 1, 0.701997542302, 0.678776603362, 0.575548761712, 0, 0], 1e-12);
  });

  test('one trigonometric span', async () => {
    const spaces = { trigonometric: 2 };
    expectNear(
      bSplinesAt({ order: 4, knots: clamped(4, 0, 1), spaces }, 0.3),
      [0.380076365645, 0.407631872429, 0.179874559039, 0.032417202888],
      1e-12,
    );
    const raised = (await generalizedCurve({ order: 3, spaces, points: range(3).map((i) => [i, 0, 0]) })).raiseOrder();
    const shares = raised.definition.points.map(([x], i) => x - i + 1);
    expectNear(shares, [1, 0.49453351188, 0.50546648812, 0], 1e-12);
  });

  test('a connection gives the beta-spline', () => {
    const basis = { order: 4, knots: range(10), connections: [{ matrix: [[2], [3, 4]] }] };
    expectNear(bSplinesAt(basis, 4), [16 / 45, 27 / 45, 2 / 45, 0], 1e-14);
  });

  test('halving even spans gives the subdivision mask', async () => {
    const curve = await generalizedCurve({
      order: 4,
      closed: true,
      spaces: { trigonometric: 1.2 },
      points: unitPoints(5, 2),
    });
    const { points } = range(5).reduce((finer, i) => finer.insertKnot(i + 0.5), curve).definition;
    const k = 1 / (4 + 4 * cos(0.6));
    expectNear(
      points.map(([x]) => x).filter((x) => x > 1e-13),
      [k, 0.5, 1 - 2 * k, 0.5, k],
      1e-13,
    );
  });
});

describe('exact shapes', () => {
  test('a circle, at an even speed and round its seam', async () => {
    const circle = await generalizedCurve({ ...CIRCLE, points: SQUARE.map(([x, y]) => [x, y, 0]) });
    for (const x of across({ domain: [-5, 9] }))
      expectNear(circle.at(x), [cos((x * PI) / 2), sin((x * PI) / 2), 0], 1e-14);
  });

  test.each([1e-3, PI / 2, 3])('a helix with spans of %d', async (step) => {
    const points = range(9).map((i, _, __, a = (i - 1) * step) =>
      [cos(a), sin(a), 0].map((x, k) => (k < 2 ? (x * step) / sin(step) : a)),
    );
    const knots = range(13).map((i) => (i - 3) * step);
    const helix = await generalizedCurve({ order: 4, knots, spaces: { trigonometric: 1 }, points });
    for (const x of across(helix)) {
      expectNear(helix.at(x), [cos(x), sin(x), x], 1e-13);
      expectNear(helix.at(x, 1), [-sin(x), cos(x), 1], 1e-12);
    }
  });

  test.each([1, 10, 30])('a catenary with a growth of %d', async (a) => {
    const points = range(6).map((i) => [i - 2.5, ((a / Math.sinh(a)) * cosh(a * (i - 2.5))) / cosh(1.5 * a), 0]);
    const knots = range(10).map((i) => i - 4.5);
    const chain = await generalizedCurve({ order: 4, knots, spaces: { hyperbolic: a }, points });
    for (const x of across(chain)) {
      expectNear(chain.at(x)[0], x, 1e-13);
      expectNear(chain.at(x)[1], cosh(a * x) / cosh(1.5 * a), 1e-13 * points[0][1]);
    }
  });

  test('a logarithmic spiral', async () => {
    const points = range(8).map((i) => [exp(0.2 * i) * cos(i), exp(0.2 * i) * sin(i), 0]);
    const spiral = await generalizedCurve({ order: 3, knots: range(11), spaces: { spiral: [0.2, 1] }, points });
    for (const t of across(spiral)) {
      const [x, y] = spiral.at(t);
      expectNear(spiral.at(t, 1), [0.2 * x - y, 0.2 * y + x, 0], 1e-13);
    }
  });

  test("without frequency they are de Boor's B-splines, however uneven the knots", () =>
    forAll(fc.integer({ min: 3, max: 8 }), fc.constantFrom(0, 1e-8), async (seed, order, w) => {
      const random = seeded(seed);
      const knots = [0];
      for (const i of range(2 * order + 3)) knots.push(knots[i] + 1e-5 ** (random() ** 2));
      const bSpline = (i, m, x) =>
        m === 1
          ? Number(knots[i] <= x && x < knots[i + 1])
          : ((x - knots[i]) / (knots[i + m - 1] - knots[i])) * bSpline(i, m - 1, x) +
            ((knots[i + m] - x) / (knots[i + m] - knots[i + 1])) * bSpline(i + 1, m - 1, x);
      const points = randomPoints(random, order + 4);
      const curve = await generalizedCurve({ order, knots, spaces: { trigonometric: w }, points });
      for (const span of range(5)) {
        const x = 0.3 * knots[order - 1 + span] + 0.7 * knots[order + span];
        const expected = range(3).map((k) => points.reduce((sum, p, i) => sum + p[k] * bSpline(i, order, x), 0));
        expectNear(curve.at(x), expected, 1e-12);
      }
    }));
});

describe('in random mixed spaces', () => {
  const forCurves = (check) =>
    forAll(fc.integer({ min: 3, max: 6 }), fc.boolean(), async (seed, order, closed) => {
      const random = seeded(seed);
      const basis = randomBasis(random, order, order + 4, closed);
      await check(await generalizedCurve({ ...basis, points: randomPoints(random, order + 4) }), random, basis);
    });

  test('a connection holds between the derivatives', () =>
    forCurves((curve, _, { order, connections: [{ at, matrix }] }) => {
      const jetAt = (x) => range(order - 2).map((r) => curve.at(x, r + 1)[0]);
      const before = jetAt(at - 1e-12);
      const expected = matrix.map((row) => row.reduce((sum, entry, c) => sum + entry * before[c], 0));
      expectNear(jetAt(at), expected, 1e-8);
    }));

  test('inserting knots, new or old, moves nothing', () =>
    forCurves(async (curve, random, { order, connections: [{ at }] }) => {
      const [from, to] = curve.domain;
      const finer = [at, from + (to - from) * random(), from + 1e-7].reduce((c, x) => c.insertKnot(x), curve);
      expect(finer.definition.points.length).toBe(order + 7);
      expectNear(trace(await generalizedCurve(finer.definition)), trace(curve), 1e-13);
    }));

  test('raising the order moves nothing', () =>
    forCurves(async (curve, random, { order }) => {
      const [added, by] = [
        [1, 1],
        [2, 2],
        [{ trigonometric: 0.7 }, 2],
        [{ hyperbolic: 1.5 }, 2],
      ][Math.floor(4 * random())];
      const raised = await generalizedCurve(curve.raiseOrder(added).definition);
      expect([raised.definition.order, raised.domain]).toEqual([order + by, curve.domain]);
      expectNear(trace(raised), trace(curve), 1e-12);
    }));
});

describe('the design test', () => {
  const TWO_PAIRS = { trigonometric: 1, hyperbolic: 1 };
  const TABLE = [
    [3, { trigonometric: 1 }, PI, PI],
    [4, { trigonometric: 1 }, 2 * PI, PI],
    [5, { trigonometric: 1 }, 2 * PI, PI],
    [6, { trigonometric: 1 }, 8.98682, PI],
    [5, { trigonometric: [1, 2] }, PI, PI / 2],
    [5, TWO_PAIRS, 4.73004, PI],
    [6, TWO_PAIRS, 7.8532, PI],
  ];
  const UNFIT = failure('bad-knots', /unfit for design.*span from/);

  test.each(TABLE)('order %i with %j', async (order, spaces, alone, even) => {
    expectNear(criticalLength(readSection(spaces), order, 30), alone, 1e-5);
    const single = (h) => inSpace({ order, spaces, knots: clamped(order, 0, h) });
    const uniform = (h) => inSpace({ order, spaces, knots: range(3 * order).map((i) => i * h) });
    await Promise.all([single(0.99 * alone), uniform(0.99 * even)]);
    for (const factor of [1, 1.01, 1.5, 2.2, 3, 1e6]) {
      await expect(single(factor * (alone + 1e-5))).rejects.toThrow();
      await expect(uniform(factor * even)).rejects.toThrow();
    }
    await expect(single(1.01 * alone)).rejects.toEqual(UNFIT);
    await expect(uniform(1.01 * even)).rejects.toEqual(UNFIT);
  });

  test("the thesis's verdicts", async () => {
    const spaces = { spiral: [0.5, -0.5].map((a) => [a, 1]) };
    await inSpace({ order: 5, spaces, knots: clamped(5, 0, 2, 3.5, 5.5, 8.5) });
    await expect(inSpace({ order: 5, spaces, knots: clamped(5, 0, 1, 3.5, 5.5, 8.5) })).rejects.toEqual(UNFIT);
  });

  test('a positive basis may be unfit, and so is a singular one', async () => {
    const positive = { order: 5, spaces: { trigonometric: 3.5 }, knots: range(12) };
    expect(Math.min(...range(20).flatMap((k) => bSplinesAt(positive, 5.025 + k / 20)))).toBeGreaterThan(0);
    await expect(inSpace(positive)).rejects.toEqual(UNFIT);
    const singular = { order: 4, spaces: { trigonometric: 4.493409457909064 }, knots: clamped(4, 0, 1, 2, 3) };
    await expect(inSpace(singular)).rejects.toEqual(UNFIT);
  });

  test('what passes has no negative B-spline, clamped or not', () => {
    const verdicts = range(200).map((seed) => {
      const [random, order] = [seeded(seed), 4 + (seed % 3)];
      const knots = range(2 * order + 1).map((i) => 0.6 * i + 0.55 * random());
      const space = readSpace({ order, knots, spaces: { spiral: [3 * random(), 4 + 2 * random()] } }, order + 1);
      const { spans } = finish(solveBasis(space));
      const isNegative = spans.some((span) => Math.min(...weightsAt(span, (span.from + span.to) / 2)) < 0);
      try {
        finish(checkDesign(space));
        return isNegative ? 'passed wrongly' : 'passed';
      } catch (error) {
        return error.code;
      }
    });
    expect(new Set(verdicts)).toEqual(new Set(['passed', 'bad-knots']));
  });

  test('a beta-spline is fit while its tension is above -4', async () => {
    const withTension = (b) => inSpace({ order: 4, knots: range(12), connections: [{ matrix: [[1], [b, 1]] }] });
    await Promise.all([-3.99, 0, 1e4].map(withTension));
    await expect(withTension(-4.01)).rejects.toEqual(UNFIT);
  });

  test('steep hyperbolic spans are fit at every order', async () => {
    for (const order of [3, 4, 5, 6, 7, 8])
      for (const hyperbolic of [5, 15, 22, 30])
        await inSpace({ order, spaces: { hyperbolic }, knots: clamped(order, 0, 1, 1.01, 2, 3, 3.5, 4.5) });
  });
});

test.each([
  [{ order: 9 }, 'limit', /order must be a whole number from 2 to 8/],
  [{ order: 6 }, 'bad-knots', /order 6 needs 6 points/],
  [{ knots: [0, 1] }, 'bad-knots', /need 8 knots, not 2/],
  [{ knots: [0, 0, 0, 2, 1, 3, 3, 3] }, 'bad-knots', /fall from 2 to 1/],
  [{ knots: [0, 1, 2, 2, 2, 3, 4, 5] }, 'bad-knots', /2 is there 3 times/],
  [{ knots: [0, 0, 0, 1, NaN, 3, 3, 3] }, 'bad-number', /knots: entry 5/],
  [{ spaces: { trig: 1 } }, 'syntax', /"trig" is none of trigonometric/],
  [{ spaces: [{}] }, 'bad-knots', /3 intervals, and the list has 1 space/],
  [{ spaces: { trigonometric: 1, exponential: 1 } }, 'bad-knots', /4 functions/],
  [{ spaces: { hyperbolic: 31 } }, 'limit', /from 0 to 1 is too steep/],
  [{ spaces: { trigonometric: 4 } }, 'bad-knots', /shorter than 0.785398/],
  [{ connections: [{ at: 0.5, matrix: [[1]] }] }, 'bad-knots', /connection 1: 0.5 is not an inner knot/],
  [{ connections: [{ matrix: [[-1]] }] }, 'bad-knots', /row 1: entry 1 must be above 0/],
  [{ connections: [{ matrix: [] }] }, 'bad-knots', /needs 1 row/],
  [{ points: [[0, 0], [], []] }, 'syntax', /point 1: expected 3 numbers/],
])('%j is refused', async (fields, code, message) => {
  await expect(generalizedCurve({ order: 3, points: unitPoints(5, 0), ...fields })).rejects.toEqual(
    failure(code, message),
  );
});

test('a curve refuses what lies outside it', async () => {
  const curve = await generalizedCurve({ order: 3, points: unitPoints(5, 0) });
  expect(() => curve.at(3.1)).toThrow(/x must be a number from 0 to 3/);
  expect(() => curve.insertKnot(0)).toThrow(/an end of the curve/);
  expect(() => curve.insertKnot(1).insertKnot(1)).toThrow(/as often as order 3 allows/);
  expect(() => curve.raiseOrder(6)).toThrow(/from 3 to 8, not 9/);
});
