import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sampleCurve } from '../../src/curves/curve.ts';
import { cubicKnots } from '../../src/math/cubic-basis.ts';
import { angle, DEGREE, dot, scale } from '../../src/math/vec3.ts';
import { networkOf } from '../../src/model/network.ts';
import { coverFaces } from '../../src/surfacing/cover/faces.ts';
import { fitCover } from '../../src/surfacing/cover/fit.ts';
import { measureRim } from '../../src/surfacing/cover/projection.ts';
import { curvesOfRim, footFinder, meridians, polygonOnWave, RIMS, trough, waveHeight } from '../support/covers.js';
import { expectNear, failure } from '../support/expect.js';
import { greatest, pointsOf } from '../support/measure.js';
import { gridOnBowl, line, loopOnBowl, onBowl, regularPolygon } from '../support/networks.js';
import { range, seeded } from '../support/shapes.js';

const SHARES = range(201).map((k) => k / 200);
const netOf = ({ knots }) => knots.map(({ length }) => length - 4);
const polygon = (corners) => corners.map((corner, i) => line(corner, corners[(i + 1) % corners.length]));
const pointsOn = (curves) => curves.flatMap((curve) => SHARES.map((t) => sampleCurve(curve, t).position));
const gapOf = (surface, points) => greatest(points.map(footFinder(surface)).map((foot) => foot.distance));

function judged(rim, limits) {
  const { breaks, points } = fitCover(rim, limits);
  const surface = { degree: [3, 3], knots: breaks.map(cubicKnots), points };
  const footOf = footFinder(surface);
  const feet = rim.flatMap(({ at }) => SHARES.map(at)).map((own) => ({ own, ...footOf(own.point) }));
  return {
    footOf,
    net: netOf(surface),
    gap: greatest(feet.map((foot) => foot.distance)),
    kink: greatest(feet.map(({ own, normal }) => angle(own.normal, normal))) / DEGREE,
    reach: greatest(feet.flatMap(({ place }) => place.map((t) => Math.abs(t - 0.5)))),
  };
}

function covered(curves, options = {}) {
  const warnings = [];
  const steps = coverFaces(networkOf(curves), options, warnings);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return { ...step.value, surfaces: step.value.brep.parts[0].faces.map((face) => face.surface), warnings };
}

describe.each([
  ['thin', [6, 7], 0.0071, 0.16, [11, 11], 0.0004],
  ['L', [6, 7], 0.0068, 0.11, [10, 11], 0.0007],
  ['pentagon', [7, 7], 0.0043, 0.14, [10, 11], 0.0006],
  ['ellipse', [4, 4], 0.005, 1.03, [8, 8], 0.0005],
  ['octant', [7, 7], 0.0023, 0.72, [12, 15], 0.0005],
])('the %s region', (name, net, gap, kink, fineNet, fineGap) => {
  test('has the nets and errors of an independent implementation', () => {
    const [coarse, fine] = [0.01, 0.001].map((distance) => judged(RIMS[name], { distance }));
    expect([coarse.net, fine.net]).toEqual([net, fineNet]);
    expectNear(coarse.gap, gap, 1e-4);
    expect(fine.gap).toBeLessThan(fineGap + 5e-5);
    expectNear(coarse.kink, kink, 0.025);
    expect(coarse.reach).toBeLessThan(0.46);
  });

  test('keeps half a degree with a net of 8 x 8', () => {
    const result = judged(RIMS[name], { distance: 0.01, angle: 0.5 * DEGREE });
    expect(result.kink).toBeLessThan(0.5);
    expect(Math.max(...result.net)).toBeLessThanOrEqual(8);
  });

  test('keeps 0.01 with a net of 12 x 12 from its curves alone', () => {
    const { surfaces, warnings } = covered(curvesOfRim(RIMS[name]), { accuracy: 0.01 });
    expect([surfaces.length, warnings]).toEqual([1, []]);
    expect(Math.max(...netOf(surfaces[0]))).toBeLessThanOrEqual(12);
    expect(
      gapOf(
        surfaces[0],
        RIMS[name].flatMap(({ at }) => SHARES.map((t) => at(t).point)),
      ),
    ).toBeLessThan(0.01);
  });
});

test('area vectors and rectangles', () => {
  expectNear(measureRim(RIMS.octant).area, range(3).fill(25 * Math.PI), 1e-9);
  expectNear(measureRim(RIMS.L).area, [130.8264, 235.4705, 5100], 1e-4);
  expectNear(fitCover(RIMS.octant, { distance: 1 }).layout.sides, [15.332, 15.556], 1e-3);
  expectNear(fitCover(RIMS.L, { distance: 1 }).layout.sides, [110.423, 110.169], 0.02);
});

test('the inside of the L stays on the surface that its rim came from', () => {
  const { footOf } = judged(RIMS.L, { distance: 0.01 });
  const inside = range(19).flatMap((k) => [
    [5 * k + 5, 15],
    [15, 5 * k + 5],
  ]);
  expect(greatest(inside.map(([x, y]) => footOf([x, y, waveHeight(x, y)]).distance))).toBeLessThan(0.02);
});

test('any star-shaped loop is kept within the tolerance', () =>
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 3, max: 9 }), fc.constantFrom(0.03, 0.002), (seed, sides, distance) => {
      const random = seeded(seed);
      const squash = 0.05 + random();
      const corners = regularPolygon(sides).map(([x, y]) => {
        const radius = 15 + 45 * random();
        return [radius * x, radius * squash * y];
      });
      expect(judged(polygonOnWave(corners), { distance }).gap).toBeLessThan(distance);
    }),
    { seed: 1, numRuns: 15 },
  ));

test('a flat loop gives its plane', () => {
  const corners = regularPolygon(7).map(([x, y], i) => [x, y, 0.3 * x - 2 * y].map((value) => value * (1 + (i % 2))));
  const [surface] = covered(polygon(corners)).surfaces;
  expect(netOf(surface)).toEqual([4, 4]);
  expect(greatest(pointsOf(surface.points).map((point) => Math.abs(dot(point, [0.3, -2, -1]))))).toBeLessThan(1e-12);
});

describe('a face that is no height field', () => {
  test.each([180, 270])('is covered on %i degrees of a cylinder', (degrees) => {
    const curves = trough(degrees * DEGREE);
    const { surfaces, warnings } = covered(curves, { accuracy: 1e-3 });
    expect(warnings).toEqual([]);
    expect(gapOf(surfaces[0], pointsOn(curves))).toBeLessThan(1e-3);
  });

  test('stays round on a third of a sphere', () => {
    const footOf = footFinder(covered(meridians(3)).surfaces[0]);
    const middles = [60, 180, 300].map((degrees) => [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE), 0]);
    expect(Math.min(...middles.map((point) => footOf(point).distance))).toBeLessThan(0.05);
  });
});

test('a sliver between two faces has no ripple', () => {
  const [tip, left, right] = [
    [-2, -1],
    [2, -1],
    [2, -0.7],
  ];
  const curves = [
    ...loopOnBowl([tip, left, right]),
    ...[
      [tip, [0, 2]],
      [[0, 2], right],
      [tip, [0, -3]],
      [[0, -3], left],
    ].map((ends) => onBowl(...ends)),
  ];
  const sliver = footFinder(
    covered(curves, {
      findFaces: false,
      faces: [
        [0, 1, 2],
        [2, 3, 4],
        [0, 5, 6],
      ].map((own) => ({ curves: own })),
    }).surfaces[0],
  );
  const tilts = range(9).flatMap((k) =>
    [0, 0.5, 1].map((share) => {
      const [x, y] = [0.4 * k - 1.6, -1 + 0.03 * (k + 1) * share];
      const { normal } = sliver([x, y, -(x * x + y * y) / 10]);
      return angle(scale(normal, normal[2]), [x / 5, y / 5, 1]) / DEGREE;
    }),
  );
  expect(greatest(tilts)).toBeLessThan(0.3);
});

test('maxKink refines until neighbours agree', () => {
  const kinkWith = (options) => {
    const finders = covered(meridians(4), { accuracy: 0.01, ...options }).surfaces.map(footFinder);
    const kinks = SHARES.slice(1, -1).map((t) => {
      const { position } = sampleCurve(meridians(4)[0], t);
      const [a, b] = finders.map((footOf) => footOf(position)).sort((p, q) => p.distance - q.distance);
      return angle(a.normal, b.normal) / DEGREE;
    });
    return greatest(kinks);
  };
  expect(kinkWith({})).toBeGreaterThan(0.5);
  expect(kinkWith({ maxKink: 0.5 })).toBeLessThan(0.5);
});

test('a refit follows points that are turned, scaled and shifted', () => {
  const curves = gridOnBowl(2);
  const move = (xyz) => Float64Array.from(pointsOf(xyz).flatMap(([x, y, z]) => [5 - 2 * z, 2 * y, 2 * x + 1]));
  const { surfaces, surfacesAt, source } = covered(curves);
  const refitted = surfacesAt(move(source.points));
  expect(refitted.map(({ knots }) => knots)).toEqual(surfaces.map(({ knots }) => knots));
  expectNear(
    refitted.map(({ points }) => points),
    surfaces.map(({ points }) => move(points)),
    1e-7,
  );
});

describe('what cannot be done is named', () => {
  const pentagon = loopOnBowl(regularPolygon(5));
  const bowTie = polygon([
    [0, 0, 0],
    [2, 2, 0.002],
    [2, 0, 0],
    [0, 1, -0.002],
  ]);

  test('an accuracy out of reach', () => {
    const curves = trough(2);
    const { warnings, surfaces } = covered(curves, { accuracy: 1e-10 });
    const [, reported] = /^the cover misses its curves by up to (\S+), .* on 1 face: \(1,/.exec(warnings[0]);
    expectNear(gapOf(surfaces[0], pointsOn(curves)) / reported, 1, 0.5);
  });

  test('choices that a cover does not have', () => {
    expect(covered(pentagon, { faces: [{ centre: 1 }] }).warnings.join()).toMatch(/no corners, centre or kind/);
    expect(() => covered(pentagon, { maxKink: -1 })).toThrow(failure('bad-option', /maxKink/));
  });

  test('curves that do not close', () => {
    expect(() => covered(pentagon.slice(1))).toThrow(failure('bad-geometry', /no loop/));
  });

  test('a face that cannot be covered, while the others are', () => {
    const beside = pentagon.map(({ points }) => ({ points: points.map(([x, y, z]) => [x + 5, y, z]) }));
    const { surfaces, warnings } = covered([...bowTie, ...beside]);
    expect(surfaces).toHaveLength(1);
    expect(warnings).toEqual([expect.stringMatching(/^left out the face \(1,.*fold$/)]);
    expect(() => covered([...bowTie, ...beside], { strict: true })).toThrow(failure('bad-geometry', /^the face \(1,/));
    expect(() => covered(bowTie)).toThrow(failure('bad-geometry', /^the face \(1,.*cross/));
  });
});
