import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate, loadModel, modelFromCurves, splitCurve } from '../../src/index.ts';
import { measureJoins } from '../../src/operations/joins.ts';
import { expectNear } from '../support/expect.js';
import { pointsOf } from '../support/measure.js';
import { gridOnBowl, line, loopOnBowl, onBowl, regularPolygon } from '../support/networks.js';
import { curvatureJump, curvaturesAt, expectSmooth, faceCount, radialError } from '../support/ribbons.js';
import { range, seeded } from '../support/shapes.js';
import { circlePolylines, greatCircle, PLANES, polylineObj } from '../support/sketches.js';

const sketch = (curves, options) => modelFromCurves(curves, { surface: 'sketch', ...options });
const circles = (planes) => PLANES[planes].map((normal) => greatCircle(normal));
const stretched = (curve) => ({ ...curve, points: curve.points.map(([x, y, z]) => [1.3 * x + 0.2 * y, y, 0.8 * z]) });

describe('great circles', () => {
  test.each([
    [3, 8, 24, 0.002],
    [6, 32, 120, 0.002],
    [7, 44, 168, 0.032],
  ])('%i give %i faces near the sphere', async (planes, faces, sectors, error) => {
    const model = await sketch(circles(planes));
    expect([faceCount(model), model.patchCount, model.warnings]).toEqual([faces, sectors, []]);
    expect(radialError(model)).toBeLessThan(error);
    expectSmooth(model);
  });

  test('stay smooth where they cross at a small angle, round a face that is most of a hemisphere', async () => {
    const normals = [
      [0.55, 0.81, 0.2],
      [-0.79, -0.43, 0.43],
      [-0.53, -0.7, 0.48],
    ];
    const model = await sketch(normals.map((normal) => greatCircle(normal)));
    expect([model.patchCount, model.warnings]).toEqual([24, []]);
    expectSmooth(model);
  });

  test('parallel sweeps have the error of the method', async () =>
    expectNear([radialError(await sketch(circles(6), { sweep: 'parallel' }))], [0.036], 5e-4));

  test('six polylines give the same faces', async () => {
    const model = await loadModel(polylineObj(circlePolylines(PLANES[6], 2)), { surface: 'sketch' });
    expect(faceCount(model)).toBe(32);
    expect(radialError(model)).toBeLessThan(0.002);
  });

  test('that miss each other are bent to meet, and stay G2', async () => {
    const model = await sketch(
      PLANES[3].map((normal, i) => greatCircle(normal, 0.002 * i, 1 + 0.001 * i)),
      { blend: 'g2' },
    );
    expect(model.warnings).toEqual([expect.stringMatching(/^moved 3 curves by up to 0.001/)]);
    expectSmooth(model);
  });
});

describe('the G2 blend', () => {
  test('has no jump in curvature, for any weights and either sweep', () =>
    fc.assert(
      fc.asyncProperty(fc.nat(1e6), fc.constantFrom('rotating', 'parallel'), async (seed, sweep) => {
        const random = seeded(seed);
        const normals = [...PLANES[3], [1, 1, 1]].map((normal) => normal.map((x) => x + 0.2 * random()));
        const curves = normals.map((normal) => stretched(greatCircle(normal, random())));
        const model = await sketch(curves, {
          blend: 'g2',
          sweep,
          curveWeights: range(4).map((i) => [i, 0.5 + random()]),
        });
        expect(model.warnings).toEqual([]);
        expectSmooth(model);
        expect(curvatureJump(model)).toBeLessThan(1e-8);
      }),
      { seed: 1, numRuns: 4 },
    ));

  test('holds on pentagons, where the G1 blend jumps', async () => {
    expect(curvatureJump(await sketch(circles(6), { blend: 'g2' }))).toBeLessThan(1e-8);
    expect(curvatureJump(await sketch(circles(6)))).toBeGreaterThan(1e-2);
  });

  test('hides the joints of a circle, at which its parameter is only C1', async () => {
    const model = await sketch(circles(3).map(stretched), { blend: 'g2' });
    const steps = (count) => {
      const bends = range(count + 1).map((i) => curvaturesAt(model, 0, 0.1 + (0.9 * i) / count, 0.3)[0]);
      return Math.max(...bends.slice(1).map((bend, i) => Math.abs(bend - bends[i])));
    };
    expect(steps(400)).toBeLessThan(0.3 * steps(100));
  });

  test('with parallel sweeps gives back a surface of translation', async () => {
    const model = await sketch(gridOnBowl(2), { blend: 'g2', sweep: 'parallel' });
    const { positions } = evaluate(
      model,
      range(model.patchCount).flatMap((patch) => [patch, 0.7, 0.6]),
    );
    for (const [x, y, z] of pointsOf(positions)) expectNear([z], [-(x * x + y * y) / 10], 1e-3);
  });

  test('says where a crossing curve is not G2', async () => {
    const curves = gridOnBowl(2);
    const [first, second] = splitCurve(curves[2], 0.5);
    const bent = {
      points: second.points.with(
        2,
        second.points[2].map((x, k) => x + (k === 2 ? 0.05 : 0)),
      ),
    };
    const { warnings } = await sketch([...curves.with(2, first), bent], { blend: 'g2' });
    expect(warnings).toContainEqual(expect.stringMatching(/only G1 along 1 curve,.*: 4$/));
  });
});

describe('other networks', () => {
  test('a weight mixes the slopes of two curves as a rational linear function', async () => {
    const rise = (x, slope) => line([x, 0, 0], [x, Math.cos(slope), Math.sin(slope)]);
    const [left, right] = [rise(0, 0), rise(1, 0.5)];
    const curves = [line([0, 0, 0], [1, 0, 0]), right, line(right.points[1], left.points[1]), left];
    const { positions, dv } = evaluate(await sketch(curves, { curveWeights: [[1, 3]] }), [0, 0.5, 0]);
    // A quarter of the way along, the weights 1 and 3 count alike.
    expectNear([positions[0], Math.atan2(dv[2], dv[1])], [0.25, 0.25], 1e-12);
  });

  test('five curves may end in one point', async () => {
    const rim = regularPolygon(5);
    const spokes = rim.map((corner) => onBowl([0.1, 0], corner));
    const model = await sketch([
      ...loopOnBowl(rim),
      ...spokes.flatMap((spoke, i) => (i & 1 ? splitCurve(spoke, 0.3) : [spoke])),
    ]);
    expect(model.patchCount).toBe(15);
    expectSmooth(model, { isClosed: false });
  });

  test('a face that runs past the end of a curve gets an NBG patch, and joins G1', async () => {
    const model = await sketch([...gridOnBowl(1), onBowl([0, -1], [0, 1]), onBowl([0, 0.2], [1, 0.3])]);
    expect(model.warnings).toContainEqual('gave NBG patches to 1 face with a straight or concave corner: (1,2,5,4)');
    expectSmooth(model, { isClosed: false });
    expectSmooth(model.withPoints(model.points.map((x, at) => x * [2, 1, 3][at % 3])), { isClosed: false });
  });

  test('a Möbius strip has all its faces, and no gap where its normal turns over', async () => {
    const at = (i, side) => {
      const [turn, radius] = [(Math.PI * i) / 4, 2 + side * Math.cos((Math.PI * i) / 8)];
      return [radius * Math.cos(turn), radius * Math.sin(turn), side * Math.sin((Math.PI * i) / 8)];
    };
    const rungs = range(8).map((i) => line(at(i, -0.4), at(i, 0.4)));
    const rim = range(16).map((i) => line(at(i, 0.4), at(i + 1, 0.4)));
    const faces = range(8).map((i) => ({ curves: [i, (i + 1) % 8, i + 8, i + 16] }));
    const model = await sketch([...rungs, ...rim], { faces, findFaces: false });
    const joins = measureJoins(model);
    expect([model.patchCount, joins.filter(({ patches }) => patches === 1).length]).toEqual([32, 32]);
    expect(Math.max(...joins.map(({ gap }) => gap.value))).toBeLessThan(1e-12);
  });

  test('two circles give four faces of two sides', async () => {
    const model = await sketch(circles(3).slice(1));
    expect(model.warnings).toEqual([expect.stringMatching(/^gave NBG patches to 4 faces with fewer than 3 sides/)]);
  });

  test('a tetrahedron of lines is flat and creased', async () => {
    const corners = [[0, 0, 0], ...PLANES[3]];
    const model = await sketch(corners.flatMap((a, i) => corners.slice(0, i).map((b) => line(a, b))));
    expect(measureJoins(model).filter(({ isCrease }) => isCrease)).toHaveLength(12);
    const { positions } = evaluate(
      model,
      range(12).flatMap((patch) => [patch, 0.8, 0.6]),
    );
    for (const [x, y, z] of pointsOf(positions)) expectNear([Math.min(x, y, z, 1 - x - y - z)], [0], 1e-14);
  });

  test('moved points move the surface, and keep it smooth', async () => {
    const model = await sketch(circles(3));
    const moved = model.withPoints(model.points.map((x, at) => (at < 27 ? 1.05 * x : x)));
    expect(radialError(moved)).toBeGreaterThan(0.02);
    expectSmooth(moved);
  });

  test.each([
    [{ sweep: 'along' }, /sweep must be one of rotating, parallel/],
    [{ blend: 2 }, /blend must be one of g1, g2/],
    [{ curveWeights: [[3, 1]] }, /there is no curve 4 \(index 3\)/],
    [{ curveWeights: [[1, 0]] }, /the weight of curve 2 must be a number from 0.01/],
    [{ curveWeights: [1, 2] }, /a list of \[curve, weight\]/],
    [{ faces: [{ surface: 'gregory' }] }, /only the nbg and gregory surfaces/],
  ])('refuses %j', (options, message) =>
    expect(sketch(circles(3), options)).rejects.toMatchObject({
      code: 'bad-option',
      message: expect.stringMatching(message),
    }),
  );
});
