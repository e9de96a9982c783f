import { describe, expect, test } from 'vitest';
import { curvePoint } from '../src/curves/spline.ts';
import { readObj } from '../src/formats/obj/read.ts';
import { closestPoint, saveModel, tessellate } from '../src/index.ts';
import { distance, lerp, ZERO } from '../src/math/vec3.ts';
import { splineOfCurve } from '../src/model/network.ts';
import { inspect } from '../src/operations/inspect.ts';
import { withoutBridges } from '../src/surfacing/network/cycles.ts';
import { graphOf } from '../src/surfacing/network/graph.ts';
import { expectNear } from '../test/support/expect.js';
import { useChrome } from '../test/support/in-chrome.js';
import { faultsOf, greatest, SOUND } from '../test/support/measure.js';
import { innerKinkOf, jacobianOf } from '../test/support/networks.js';
import { range } from '../test/support/shapes.js';
import { loadShared, sharedFiles, sharedText } from './shared.js';

const inChrome = useChrome();
const networkIn = (name) => readObj(sharedText(name), []).network;
const splinesIn = (name, { curves, points } = networkIn(name)) =>
  curves.map((curve) => splineOfCurve(curve, points, ZERO));

describe.each([...sharedFiles('cases/networks', /\.obj$/), ...sharedFiles('outside/curves', /^loop-/)])(
  '%s',
  (name) => {
    test.each(['nbg', 'gregory'])(
      'as %s follows its curves, is G1 and has no fold, on the GPU too',
      async (surface) => {
        const model = await loadShared(name, { surface });
        const { worstKink, worstFold, creases } = inspect(model);
        const gap = greatest(
          splinesIn(name).flatMap((spline) =>
            [0.13, 0.5, 0.8].map((t) => closestPoint(model, curvePoint(spline, t)).distance),
          ),
        );
        expect(gap).toBeLessThan(1e-12);
        expect(Math.max((worstKink * Math.PI) / 180, innerKinkOf(model), creases)).toBeLessThan(1e-9);
        expect(worstFold).toBeLessThan(90);
        const frames = await inChrome(
          async (page, text) => {
            const saved = page.labelled(await page.loadModel(text));
            const [uniform, adaptive] = [
              await page.gpuMesh(saved, { rate: 16 }),
              await page.gpuMesh(saved, { tolerance: 3e-4 * saved.size }),
            ];
            return {
              ...page.difference(uniform, page.tessellate(saved, { rate: 16 }), saved.size),
              facet: page.greatest([uniform, adaptive].flatMap(page.facetAngles)),
              error: page.errorOf(saved, adaptive) / (3e-4 * saved.size),
            };
          },
          await saveModel(model),
        );
        expect(frames.sameIndices).toBe(true);
        expect(frames.position).toBeLessThan(1e-5);
        expect(frames.normal).toBeLessThan(0.05);
        expect(frames.facet).toBeLessThan(90);
        expect(frames.error).toBeLessThanOrEqual(1);
      },
    );
  },
);

// Each of its ten triangles takes three patches; a pentagon takes one NBG patch, or five Gregory ones.
test.each([
  ['nbg', 30 + 8 + 2],
  ['gregory', 30 + 8 + 10],
])('closed-irregular.obj as %s has its 20 faces, and is closed', async (surface, patches) => {
  const model = await loadShared('cases/networks/closed-irregular.obj', { surface });
  expect([model.patchCount, model.warnings, faultsOf(tessellate(model, { tolerance: 1e-3 }))]).toEqual([
    patches,
    [],
    SOUND,
  ]);
});

test.each([
  ['closed-irregular', 13.748811504],
  ['t-node', 12.8920419034],
])('%s as gregory has the area of a reference implementation', async (name, area) => {
  expectNear(inspect(await loadShared(`cases/networks/${name}.obj`, { surface: 'gregory' })).area, area, 1e-5);
});

test.each(['5', '6', '10', 'concave'])('loop-%s is one patch with a good Jacobian', async (name) => {
  const model = await loadShared(`cases/networks/loop-${name}.obj`);
  console.log(`loop-${name}: min / mean Jacobian ${jacobianOf(model).toFixed(2)}`);
  expect(model.patchCount).toBe(1);
  expect(jacobianOf(model)).toBeGreaterThanOrEqual(0.2);
});

test.each(sharedFiles('outside/curves', /^network-/))(
  'in %s most curves on a cycle border a patch, and no patch strays',
  async (name) => {
    const [model, network, splines] = [await loadShared(name), networkIn(name), splinesIn(name)];
    const graph = withoutBridges(graphOf(network, ZERO, 1e-5 * model.size, []));
    const edges = graph.leaving.flat().map((step) => graph.edges[step >> 1]);
    const isOnSurface = ({ curve, stops }) =>
      closestPoint(model, curvePoint(splines[curve], (stops[0] + stops.at(-1)) / 2)).distance < 1e-4 * model.size;
    const countCurves = (list) => new Set(list.map(({ curve }) => curve)).size;
    const share = 1 - countCurves(edges.filter((edge) => !isOnSurface(edge))) / countCurves(edges);
    console.log(`${name}: ${(100 * share).toFixed(1)}% of ${countCurves(edges)} curves`);
    expect(share).toBeGreaterThanOrEqual(0.85);
    const reach = (k, pick) => pick(...network.points.filter((_, at) => at % 3 === k));
    expect(model.size).toBeLessThan(
      1.05 *
        distance(
          range(3).map((k) => reach(k, Math.min)),
          range(3).map((k) => reach(k, Math.max)),
        ),
    );
    expect(faultsOf(tessellate(model, { rate: 4 }))).toMatchObject({ notFinite: 0, badNormals: 0 });
  },
);

test("Rhino's circle is round, and its periodic curve closes", () => {
  const [[circle], [periodic]] = ['rhino-circle', 'rhino-periodic-deg7'].map((name) =>
    splinesIn(`outside/curves/${name}.obj`),
  );
  const centre = lerp(curvePoint(circle, 0), curvePoint(circle, 0.5), 0.5);
  const radii = range(101).map((k) => distance(curvePoint(circle, k / 100), centre));
  expectNear(
    radii,
    radii.map(() => radii[0]),
    1e-12,
  );
  expectNear([curvePoint(periodic, 1), periodic.spans.length], [curvePoint(periodic, 0), 9], 1e-12);
});

test("Blender's curves start and end where their knots say", () => {
  const { points, curves } = networkIn('outside/curves/blender-nurbs.obj');
  const [uniform, , cyclic, clamped, quadratic] = splinesIn('outside/curves/blender-nurbs.obj');
  const blend = (curve, weights) =>
    range(3).map((k) =>
      weights.reduce((total, weight, i) => total + weight * points[3 * curves[curve].points[i] + k], 0),
    );
  expectNear(
    [curvePoint(uniform, 0), curvePoint(cyclic, 1)],
    [blend(0, [1 / 6, 4 / 6, 1 / 6]), curvePoint(cyclic, 0)],
    1e-14,
  );
  expectNear([curvePoint(clamped, 1), curvePoint(quadratic, 0)], [blend(3, [0, 0, 0, 1]), blend(4, [0.5, 0.5])], 1e-14);
});
