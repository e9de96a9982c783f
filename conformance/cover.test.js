import { expect, test } from 'vitest';
import { curvePoint } from '../src/curves/spline.ts';
import { readObj } from '../src/formats/obj/read.ts';
import { closestPoint, tessellate } from '../src/index.ts';
import { areaVector, length, ZERO } from '../src/math/vec3.ts';
import { splineOfCurve } from '../src/model/network.ts';
import { inspect } from '../src/operations/inspect.ts';
import { cornersOf, facetAngles, faultsOf, greatest, SOUND } from '../test/support/measure.js';
import { range } from '../test/support/shapes.js';
import { loadShared, sharedFiles, sharedText } from './shared.js';

test.each([...sharedFiles('cases/networks', /\.obj$/), ...sharedFiles('outside/curves', /^loop-/)])(
  '%s as a cover keeps its accuracy, has no fold, and is closed if its NBG surface is',
  async (name) => {
    const exact = await loadShared(name, { surface: 'nbg' });
    const accuracy = 1e-4 * exact.size;
    const model = await loadShared(name, { surface: 'cover', accuracy });
    expect(model.warnings).toEqual(exact.warnings);

    const { curves, points } = readObj(sharedText(name), []).network;
    const gaps = curves
      .map((curve) => splineOfCurve(curve, points, ZERO))
      .flatMap((spline) => range(41).map((k) => closestPoint(model, curvePoint(spline, k / 40)).distance));
    expect(greatest(gaps)).toBeLessThan(accuracy);

    const isClosed = faultsOf(tessellate(exact, { rate: 2 })).open === 0;
    const mesh = tessellate(model, { tolerance: 3 * accuracy });
    expect(faultsOf(mesh)).toEqual({ ...SOUND, open: isClosed ? 0 : expect.any(Number) });
    // A sliver along a trim may stand on edge, though its corners are on the surface. A fold would have some area.
    const turned = facetAngles(mesh).flatMap((degrees, i) =>
      degrees > 90 ? length(areaVector(cornersOf(mesh, i))) : [],
    );
    expect(turned.reduce((total, twice) => total + twice / 2, 0)).toBeLessThan(1e-5 * model.size ** 2);
    expect(Math.abs(inspect(model).area / inspect(exact).area - 1)).toBeLessThan(0.1);
  },
);
