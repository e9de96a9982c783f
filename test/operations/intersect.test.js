import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { intersect } from '../../src/index.ts';
import { angle, distance, dot, scale, sub, unit } from '../../src/math/vec3.ts';
import { assemble, chain, scaled, shifted, turned } from '../support/assemblies.js';
import { expectNear, failure } from '../support/expect.js';
import { expectLoops, expectSectionOf, kindsOf, moved, plane, totalLength } from '../support/intersections.js';
import { bezierOf, CLOSED, cylinder, loadPatches, RANDOM_KINDS, seeded, sphere, torus } from '../support/shapes.js';

const { PI, sqrt } = Math;
const ball = await loadPatches(sphere());
const ring = await loadPatches(torus(2, 0.5));
const box = await CLOSED['box with T-junctions']();
const cone = await CLOSED.cone();
const tube = (map) => loadPatches({ ...cylinder(1, 4), points: cylinder(1, 4).points.map(map) });

describe('curves with a closed form', () => {
  test.each([[[1.2, 0, 0]], [[0, 0, 1.2]]])('unit spheres %j apart meet in one circle', async (at) => {
    const { branches, warnings } = await expectLoops(ball, moved(ball, at), [1.6 * PI]);
    expect(warnings).toEqual([]);
    for (const point of branches[0].points) expect(distance(point, scale(at, 0.5))).toBeCloseTo(0.8, 12);
  });

  test('spheres that barely cross give their tiny circle', async () => {
    const apart = 2 - 2 ** -24;
    await expectLoops(ball, moved(ball, [apart, 0, 0]), [2 * PI * sqrt(1 - apart ** 2 / 4)]);
  });

  test('any plane cuts a sphere in its circle', () => {
    const part = fc.integer({ min: -3, max: 3 });
    const normals = fc.tuple(part, part, part).filter((normal) => normal.some(Boolean));
    const cuts = fc.asyncProperty(normals, fc.integer({ min: -9, max: 9 }), async (normal, tenths) => {
      await expectLoops(ball, plane(unit(normal), tenths / 10), [2 * PI * sqrt(1 - tenths ** 2 / 100)]);
    });
    return fc.assert(cuts, { seed: 1, numRuns: 4 });
  });

  test.each([
    ['along a seam and through both poles', [1, 0, 0], 0],
    ['through one pole', [1, 0, 1], 1],
    ['a hair beside a seam', [1, 0, 0], 1e-7],
    ['across a seam at a shallow angle', [1, 0, 1e-5], 0],
  ])('a plane %s gives one loop', async (_, normal, offset) => {
    await expectLoops(ball, plane(normal, offset), [2 * PI * sqrt(1 - offset ** 2 / dot(normal, normal))]);
  });

  test("Villarceau's circles go straight through their crossings", async () => {
    await expectLoops(ring, plane([1, 0, sqrt(15)]), [4 * PI, 4 * PI], ['crossing', 'crossing']);
  });

  test('a section goes over creases and through a tip', () => expectLoops(cone, plane([1, 2, 0]), [2 + 2 * sqrt(5)]));

  test('an open branch ends on the borders, however little it clips', async () => {
    const sheet = await loadPatches(bezierOf(1, 1, (u, v) => [u, v, 0]));
    for (const offset of [1, 1e-4]) {
      const { branches } = await intersect(sheet, plane([1, 1, 0], offset));
      expect(branches).toMatchObject([{ closed: false, length: expect.closeTo(offset * sqrt(2), 12) }]);
      const ends = [branches[0].points[0], branches[0].points.at(-1)].sort((p, q) => p[0] - q[0]);
      expectNear(ends.flat(), [0, offset, 0, offset, 0, 0], 1e-14);
    }
  });

  test('each placement of a part is cut, also when mirrored or scaled', async () => {
    const maps = [shifted(5, 0, 0), chain(shifted(0, 0, 1.2), turned(1), scaled(-2)), shifted(0, 0, 9)];
    const { branches } = await expectLoops(assemble([{ model: ball, maps }]), plane([0, 0, 1]), [3.2 * PI, 2 * PI]);
    expect(branches.map(({ onA }) => onA[0].placement)).toEqual([1, 0]);
  });

  test('neither the scale nor the place matters', async () => {
    const [a, b] = await Promise.all([0, 1.2e-6].map((x) => loadPatches(sphere(1e-6, [x, 0, 0]))));
    await expectLoops(a, b, [1.6e-6 * PI]);
    const far = await intersect(moved(ball, [1e6, 1e6, 0]), moved(ball, [1e6, 1e6, 1.2]));
    expect(totalLength(far)).toBeCloseTo(1.6 * PI, 8);
  });
});

describe('contacts', () => {
  test.each([
    ['spheres, anywhere', ball, moved(ball, [2 / 3, 4 / 3, 4 / 3]), [1 / 3, 2 / 3, 2 / 3]],
    ['a tip and a plane', cone, plane([0, 0, 1], 2), [0, 0, 2]],
    ['a corner and a plane', box, plane([1, 1, -1], 3), [1, 1, -1]],
    ['a crease and a sphere', cone, moved(ball, [1.2, 1.6, 0]), [0.6, 0.8, 0]],
  ])('a touch of %s is one point', async (_, a, b, point) => {
    const { contacts } = await expectLoops(a, b, [], ['touch']);
    expectNear(contacts[0].points.flat(), point, 1e-3);
  });

  test('a near miss is nothing, unless the tolerance covers it', async () => {
    const floor = plane([2, 3, 6], 7 + 1e-7);
    await expectLoops(ball, floor, []);
    expect(kindsOf(await intersect(ball, floor, { tolerance: 1e-7 }))).toEqual(['touch']);
  });

  test('a box on its edge is tangent', () => expectLoops(box, plane([1, 0, -1], 2), [], ['tangent']));

  test('a sphere overlaps itself', () => expectLoops(ball, ball, [], ['overlap']));

  test('tubes that share a stretch overlap, although no span matches', async () => {
    const other = await tube(([x, y, z]) => [0.6 * x + 0.8 * y, 0.6 * y - 0.8 * x, z + 2]);
    await expectLoops(await tube((point) => point), other, [], ['overlap']);
  });

  test('a face in the plane is an overlap with its outline', () =>
    expectLoops(box, plane([0, 0, 1], -1), [8], ['overlap']));
});

test.each(['gregory', 'trimmed'])('a section of a %s model is as long as that of its mesh', async (name) =>
  expectSectionOf(await RANDOM_KINDS[name](seeded(3))),
);

describe('options', () => {
  test.each([1, 5])('a polyline turns by at most %d degrees', async (maxTurn) => {
    const [{ points }] = (await intersect(ball, plane([1, 2, 3], 1), { maxTurn })).branches;
    const turns = points.map((point, i) =>
      angle(sub(point, points.at(i - 1)), sub(points.at(i - 1), points.at(i - 2))),
    );
    expect((Math.max(...turns) * 180) / PI).toBeLessThanOrEqual(maxTurn);
    expect(points.length).toBeLessThan((3 * 360) / maxTurn);
  });

  test('progress is told, and a signal stops the work', async () => {
    const [stop, shares] = [new AbortController(), []];
    const onProgress = (done, step) => shares.push(done) && step === 'intersecting' && stop.abort(new Error('enough'));
    await expect(intersect(ball, ring, { onProgress, signal: stop.signal })).rejects.toThrow('enough');
    expect(shares.length).toBeGreaterThan(2);
    expect(shares.every((done) => done >= 0 && done <= 1)).toBe(true);
  });

  test.each([
    [plane([0, 0, 0]), {}, /normal must not be zero/],
    [plane([0, NaN, 1]), {}, /three finite numbers/],
    [{ normal: [0, 0, 1] }, {}, /offset must be a finite number/],
    [ball, { tolerance: 0 }, /tolerance/],
    [ball, { maxTurn: 90 }, /maxTurn/],
    [undefined, {}, /model/i],
  ])('bad input %# is refused', (b, options, message) =>
    expect(intersect(ball, b, options)).rejects.toEqual(failure('bad-option', message)),
  );
});
