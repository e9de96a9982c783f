import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bendPlate, evaluate, loadModel, modelFromPolygons, saveModel, tessellate } from '../../src/index.ts';
import { stationAt } from '../../src/operations/plate/basis.ts';
import { deflectionJet, weightsOf } from '../../src/operations/plate/element.ts';
import { elementMatrices } from '../../src/operations/plate/stiffness.ts';
import { expectNear, failure } from '../support/expect.js';
import { jumpsOf } from '../support/local.js';
import { faultsOf, pointsOf, SOUND } from '../support/measure.js';
import { disc, DISC_CASES, FIVE, grid, jittered, moved, navier, skewed, SQUARE_CASES } from '../support/plates.js';
import { together, TWIST, twistErrors, UNIT } from '../support/plates.js';

const bend = (plate, options) => bendPlate(plate, { ...UNIT, ...options });
const HELD = { support: 'clamped', pressure: 1 };
const edge = (support, x0, y0, x1, y1) => ({ from: [x0, y0], to: [x1, y1], support });
const share = (least, most) => fc.integer({ min: 0, max: 1000 }).map((i) => least + ((most - least) * i) / 1000);
const expectShare = (value, exact, tolerance) => expectNear(value / exact, 1, tolerance);

describe('the element', () => {
  // prettier-ignore
  const quad = [[0, 0], [0.25, 0], [0.5, 0.5], [0, 0.5]];

  test('has the values that a separate implementation gives', () => {
    const freedoms = Array.from({ length: 20 }, (_, i) => (i + 1) / 10);
    const jet = deflectionJet(quad, weightsOf(quad, freedoms), stationAt(0.3, 0.6));
    expectNear(jet, [0.6425791702, -0.1619476438, 2.1433076291, -5.381813218, -10.613580485 / 2, 1.122503881], 1e-9);
    const { stiffness, load } = elementMatrices(quad, 0.25);
    expectShare(stiffness[0], 139.741422, 1e-6);
    expectShare(stiffness[21 * 12], 0.0097321549, 1e-6);
    expectNear([load[0], load[3], load[6], load[9]], [0.037111258, 0.046508157, 0.048606206, 0.055274379], 1e-9);
  });

  test('stores the exact energy of any quadratic, wound either way', () => {
    const law = fc.property(fc.array(share(-1, 1), { minLength: 6, maxLength: 6 }), fc.boolean(), (own, isTurned) => {
      const [[c, gx, gy, xx, xy, yy], corners] = [own, isTurned ? quad.toReversed() : quad];
      const freedoms = corners.flatMap(([x, y]) => [
        c + gx * x + gy * y + (xx * x * x) / 2 + xy * x * y + (yy * y * y) / 2,
        gx + xx * x + xy * y,
        gy + xy * x + yy * y,
      ]);
      corners.forEach(([x, y], k) => {
        const [dx, dy] = [corners[(k + 1) & 3][0] - x, corners[(k + 1) & 3][1] - y];
        const twist = (dx * dy * (yy - xx) + xy * (dx * dx - dy * dy)) / (dx * dx + dy * dy);
        freedoms.push(twist, twist);
      });
      const { stiffness } = elementMatrices(corners, 0.3);
      const twice = stiffness.reduce((sum, k, at) => sum + k * freedoms[at % 20] * freedoms[Math.floor(at / 20)], 0);
      expectNear(twice, 0.1875 * (xx * xx + yy * yy + 0.6 * xx * yy + 1.4 * xy * xy), 1e-11);
    });
    fc.assert(law, { seed: 1, numRuns: 30 });
  });
});

describe('closed forms', () => {
  // The errors are those of a separate implementation. The conformance test follows them to 32 x 32.
  test.each([1.34e-4, 1.44e-3, 5.37e-3, 1.14e-2].map((error, i) => ({ ...SQUARE_CASES[i], error })))(
    'a skewed square of 8 x 8 falls short of its energy by $error: $name',
    async ({ options, energy, error }) =>
      expectShare(1 - (await bend(skewed(8), options)).strainEnergy / energy, error, 0.005),
  );

  test('the patch test passes on an unstructured mesh, and however the quads taper', async () => {
    const passes = async (mesh) => expectNear(Object.values(twistErrors(await bend(mesh, TWIST))), [0, 0], 1e-7);
    await passes(FIVE);
    await passes(grid(2, (i, j) => (i === 1 && j === 1 ? [0.251, 0.251] : [i / 2, j / 2])));
    const law = fc.asyncProperty(share(0.01, 0.99), share(0.01, 0.99), (bottom, top) =>
      passes(grid(2, (i, j) => [i === 1 ? bottom + ((top - bottom) * j) / 2 : i / 2, j / 2])),
    );
    await fc.assert(law, { seed: 2, numRuns: 20 });
  });

  test.each(Object.entries(DISC_CASES))('a %s disc converges at rate 2', async (support, exact) => {
    const [coarse, fine] = await Promise.all([6, 12].map((n) => bend(disc(n), { support, pressure: 1 })));
    const errorOf = (bent) => Math.abs(1 - bent.at(0, 0).deflection / exact.deflection);
    expect(Math.log2(errorOf(coarse) / errorOf(fine))).toBeGreaterThan(1.9);
    expectShare(fine.strainEnergy, exact.energy, 0.01);
    expectShare(fine.at(0, 0).moments[0], exact.centreMoment, 0.005);
    expect(fine.warnings.join()).toMatch(support === 'simple' ? /smooth curve at 48 vertices/ : /^$/);
  });

  test("a force inside an element gives Navier's deflection", async () => {
    const bent = await bend(jittered(12), { support: 'simple', forces: [[0.31, 0.62, -2]] });
    expectShare(bent.at(0.7, 0.2).deflection, -2 * navier(0.7, 0.2, 0.31, 0.62), 1e-4);
    const { value, position } = bent.greatestDeflection;
    expectShare(value, -2 * navier(position[0], position[1], 0.31, 0.62), 1e-3);
  });

  const BEAM = { young: 12, poisson: 0, pressure: 1, divisions: 6 };

  test('a cantilever with free sides bends as a beam', async () => {
    const bent = await bend(grid(1), { ...BEAM, edges: [{ from: 0, to: 2, support: 'clamped' }] });
    expectNear([bent.greatestDeflection.value, bent.at(1, 0.3).slope[0]], [1 / 8, 1 / 6], 1e-5);
    expectNear([bent.greatestMoment.value, bent.greatestMoment.position[0]], [-0.5, 0], 5e-3);
  });

  test('rounding does not stiffen a cantilever that is 1,000 elements long', async () => {
    const strip = grid(1000, (i, j) => [i, j], 1);
    const bent = await bend(strip, { ...BEAM, divisions: 1, edges: [edge('clamped', 0, 0, 0, 1)] });
    expectShare(bent.greatestDeflection.value, 1000 ** 4 / 8, 1e-8);
    expect(bent.warnings).toEqual([]);
  });

  test('very thin elements get a warning that covers the error', async () => {
    const sliver = grid(4, (i, j) => [i / 4, j / 1200]);
    const bent = await bend(sliver, { ...BEAM, divisions: 1, edges: [{ from: 0, to: 20, support: 'clamped' }] });
    expectShare(bent.greatestDeflection.value, 1 / 8, Number(/rounding .* about (\S+)/.exec(bent.warnings[0])[1]));
  });

  test('a support inside makes a continuous beam, and the later of two supports counts', async () => {
    const edges = [edge('free', 0, 0, 1, 0), edge('free', 0, 1, 1, 1), edge('clamped', 0.5, 0, 0.5, 1)];
    const bent = await bend(grid(2), { ...BEAM, support: 'simple', edges: [...edges, edge('simple', 0.5, 0, 0.5, 1)] });
    expectShare(bent.at(0.25, 0.4).deflection, 0.5 ** 4 / 192, 1e-3);
    expectShare(bent.at(0.5, 0.5).moments[0], -(0.5 ** 2) / 8, 0.03);
  });

  test('three arcs of a disc hold it as its whole rim does', async () => {
    const edges = [edge('clamped', 1, 0, 0, 1), edge('clamped', -Math.SQRT1_2, -Math.SQRT1_2, 0, 1)];
    edges.push(edge('clamped', -Math.SQRT1_2, -Math.SQRT1_2, 1, 0));
    const [arcs, whole] = [await bend(disc(4), { edges, pressure: 1 }), await bend(disc(4), HELD)];
    expect(arcs.strainEnergy).toBe(whole.strainEnergy);
  });
});

describe('inputs', () => {
  test('the energy follows the units, wherever the plate lies and however it is wound', async () => {
    const { strainEnergy } = await bend(FIVE, { support: 'simple', pressure: 1 });
    const law = fc.asyncProperty(share(0, 7), share(0, 7), share(-4, 4), async (yaw, tilt, exponent) => {
      const size = 10 ** exponent;
      const plate = moved(FIVE, (x, y) => {
        const [a, b] = [x * Math.cos(yaw) - y * Math.sin(yaw), x * Math.sin(yaw) + y * Math.cos(yaw)];
        return [a + 1000, b * Math.cos(tilt), b * Math.sin(tilt) - 500].map((value) => size * value);
      });
      const bent = await bend(plate, { support: 'simple', pressure: -3, thickness: 2 });
      expectShare(bent.strainEnergy, (9 * size ** 6 * strainEnergy) / 8, 1e-9);
      expect(bent.greatestDeflection.value).toBeLessThan(0);
    });
    await fc.assert(law, { seed: 3, numRuns: 25 });
  });

  test('a cage, a flat patch, divided quads and welded pieces are one plate', async () => {
    const patch = { kind: 'bezier', degree: [1, 1], points: pointsOf(grid(1).points) };
    const flat = await loadModel(JSON.stringify({ format: 'patchloom', version: 1, patches: [patch] }));
    const halves = together(...[0, 2].map((first) => grid(2, (i, j) => [(first + i) / 4, j / 4], 4)));
    const { strainEnergy } = await bend(grid(4), HELD);
    for (const [plate, options] of [
      [await modelFromPolygons(grid(4))],
      [flat, { divisions: 4 }],
      [grid(2), { divisions: 2 }],
      [halves, { weld: true }],
    ])
      expectShare((await bend(plate, { ...HELD, ...options })).strainEnergy, strainEnergy, 1e-12);
    expect((await bend(halves, HELD)).warnings.join()).toMatch(/slit.*weld/);
  });

  const withFace = (at, change) => ({ ...grid(3), faces: grid(3).faces.with(at, change(grid(3).faces[at])) });
  const withCentre = (...place) => grid(2, (i, j) => (i === 1 && j === 1 ? place : [i / 2, j / 2]));
  const beside = (x) => moved(grid(2), (a, b) => [a + x, b, 0]);
  const on = (...edges) => ({ support: 'free', edges });

  test.each([
    [grid(2), on(), 'bad-geometry', /the plate is unsupported: all its edges are free/],
    [grid(2), on(edge('simple', 0, 0, 1, 0)), 'bad-geometry', /unsupported: .* on one line/],
    [together(grid(1), beside(3)), on(edge('clamped', 0, 0, 1, 0)), 'bad-geometry', /faces 1, 2, 3, 4 is unsupported/],
    [withCentre(0.1, 0.1), {}, 'bad-geometry', /^face 0: not convex/],
    [withCentre(0.25, 0.25), {}, 'bad-geometry', /^face 0: not convex/],
    [withFace(4, ([a, b, c, d]) => [a, b, d, c]), {}, 'bad-geometry', /^face 4: not convex/],
    [withFace(4, (face) => face.toReversed()), {}, 'bad-geometry', /^face 4: inverted/],
    [withFace(4, (face) => face.slice(1)), {}, 'unsupported', /^face 4: not a quad/],
    [withFace(4, () => grid(3).faces[0]), {}, 'bad-geometry', /overlap/],
    [together(grid(1), beside(1)), {}, 'bad-geometry', /^face 0: a neighbour's vertex hangs/],
    [moved(grid(2), (x, y) => [x, y, (x * y) / 10]), {}, 'bad-geometry', /not flat/],
    [grid(1), {}, 'bad-geometry', /nothing free to bend/],
    [grid(2), { forces: [[2, 0, 1]] }, 'bad-option', /the force at \(x, y\) = \(2, 0\) is not on the plate/],
    [grid(2), on(edge('simple', 0, 0, 1, 1)), 'bad-option', /from \(0, 0\) to \(1, 1\): neither a straight/],
    [grid(2), on(edge('simple', 0, 0, 0.6, 0)), 'bad-option', /the nearest is at \(0.5, 0, 0\)/],
    [grid(2), on(edge('simple', 0, 0, 0, 0)), 'bad-option', /both ends/],
    [skewedDisc(), on(edge('clamped', 1, 0, -1, 0)), 'bad-option', /both ways round/],
    [grid(2), on({ from: 0, to: 9, support: 'simple' }), 'bad-index', /no vertex 9/],
    [grid(2), { support: 'glued' }, 'bad-option', /support must be one of/],
    [grid(2), { poisson: 0.6 }, 'bad-option', /poisson/],
    [grid(2), { thickness: 0 }, 'bad-option', /thickness/],
    [grid(2), { pressure: NaN }, 'bad-option', /pressure/],
    [grid(2), { pressure: undefined }, 'bad-option', /no load/],
    [grid(2), { pressure: 1e300 }, 'limit', /check the units/],
    [grid(2), { divisions: 512 }, 'limit', /1,048,576 elements/],
    [grid(2, (i, j) => [i, j / 30_000]), on(edge('clamped', 0, 0, 0, 1 / 15_000)), 'limit', /rounding swamps/],
    [null, {}, 'bad-option', /expected a Model/],
  ])('refusal %#', (plate, options, code, message) =>
    expect(bend(plate, { ...HELD, ...options })).rejects.toEqual(failure(code, message)),
  );

  /** No straight line of edges runs through its centre. */
  function skewedDisc() {
    return moved(disc(4), (x, y) => [x, x === 0 && y === 0 ? 0.05 : y, 0]);
  }

  test('progress is reported, and a signal stops the work', async () => {
    const [controller, steps] = [new AbortController(), new Set()];
    const onProgress = (done, step) => {
      expect(done >= 0 && done <= 1).toBe(true);
      if (steps.add(step).has('integrating elements')) controller.abort(new Error('enough'));
    };
    await expect(bend(grid(16), { ...HELD, onProgress, signal: controller.signal })).rejects.toThrow('enough');
    expect([...steps]).toEqual(['joining elements', 'integrating elements']);
  });
});

describe('the result', () => {
  test.each([
    ['z', 2, FIVE],
    ['y', 1, moved(FIVE, (x, y) => [x, 0, y])],
  ])('is exactly the deflection, smooth, and faces %s', async (_, up, plate) => {
    const { model, at } = await bend(plate, { support: 'simple', forces: [[0.4, 0.6, 1]], scale: 20 });
    const mesh = tessellate(model, { rate: 5 });
    for (const point of pointsOf(mesh.positions))
      expectNear(point[up], 20 * at(...point.toSpliced(up, 1)).deflection, 1e-12);
    expect(pointsOf(mesh.normals).every((normal) => normal[up] > 0)).toBe(true);
    expect(faultsOf(mesh)).toEqual({ ...SOUND, open: 20 });
    const { gap, normal, creases } = jumpsOf(model);
    expectNear([gap, normal, creases], [0, 0, 0], 1e-12);
  });

  test('is a tenth as deep as it is large, red at the greatest moment and blue at none', async () => {
    const { model } = await bend(grid(4), { poisson: 0, pressure: 1, edges: [edge('clamped', 0, 0, 0, 1)] });
    expectNear(evaluate(model, [3, 1, 0.5]).positions, [1, 0.125, Math.SQRT2 / 10], 1e-5);
    const { positions, colors } = tessellate(model, { rate: 1 });
    const colorAt = (x) => pointsOf(colors)[pointsOf(positions).findIndex((point) => point[0] === x)];
    expectNear([colorAt(0), colorAt(1)], [0.8, 0.1, 0.12, 0.16, 0.3, 0.75], 0.03);
  });

  test('survives saving and loading, with its colours', async () => {
    const { model } = await bend(jittered(4), HELD);
    const loaded = await loadModel(await saveModel(model));
    expect(tessellate(loaded, { rate: 3 })).toEqual(tessellate(model, { rate: 3 }));
    expect([loaded.structure.up, loaded.warnings]).toEqual(['z', []]);
  });

  test('is flat, with a warning, if the load stands on a support', async () => {
    const bent = await bend(grid(2), { support: 'clamped', forces: [[0, 0, 1]] });
    expect([bent.strainEnergy, bent.warnings]).toEqual([0, [expect.stringMatching(/does not bend/)]]);
    expect(bent.model.structure.patchColors.every(Number.isFinite)).toBe(true);
  });
});
