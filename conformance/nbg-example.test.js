// Values for nbg-arcs-4.obj at (0.3, 0.6), worked out independently of this code.
import { expect, test } from 'vitest';
import { curveSpline, splineValue } from '../src/curves/spline.ts';
import { readObj } from '../src/formats/obj/read.ts';
import { addPolynomials, timesLinear } from '../src/math/bernstein.ts';
import { cross, lerp, negate, unit, ZERO } from '../src/math/vec3.ts';
import { patchJet, patchPoint } from '../src/patches/evaluate.ts';
import { nbg, nbgPatch, sideOfRibbon } from '../src/patches/nbg.ts';
import { crossField, knotsOf } from '../src/surfacing/network/ribbon.ts';
import { expectNear } from '../test/support/expect.js';
import { loadShared, sharedText } from './shared.js';

const { network } = readObj(sharedText('cases/networks/nbg-arcs-4.obj'), []);
const curves = network.curves.map((curve) => curveSpline(curve, network.points, ZERO));
const leaving = (i) => knotsOf(curves[i & 3])[0].tangents[1];
const arriving = (i) => knotsOf(curves[(i + 3) & 3]).at(-1).tangents[0];

function withoutWedges(spans) {
  for (const record of spans.records) record[3] = 0;
  return spans;
}

test.each([
  [
    'H',
    [
      0.459198364205, 1.826129459926, 0.509613914768, 2.856707688939, -0.036457736662, 0.870364527161, -0.02351721269,
      2.846752173764, 0.413012938204,
    ],
  ],
  [
    'E',
    [
      0.461682721933, 1.868662208374, 0.525548120355, 2.691840347345, 0.00399611549, 0.907153291323, 0.045028597191,
      3.071695827314, 0.404932710044,
    ],
  ],
])('form %s on linear ribbons', (form, expected) => {
  const sides = curves.map((curve, i) => {
    const at = (t) => [...lerp(negate(arriving(i)), leaving(i + 1), t), 0];
    const spans = curve.spans.map((span, s) =>
      addPolynomials([at(curve.breaks[s]), at(curve.breaks[s + 1])], timesLinear(span.slice(1), 0, 0)),
    );
    return sideOfRibbon({ curve, cross: { breaks: curve.breaks, spans } }, ZERO);
  });
  const spans = withoutWedges(nbg.spans(nbgPatch(sides, { form })));
  expectNear(patchJet(spans, 0.3, 0.6).subarray(0, 9), expected, 1e-10);
  expectNear(patchJet(spans, 0, 0).subarray(0, 9), [0, 0, 0, 1.414213562373, 0, 1.414213562373, -0.6, 3.6, 0.6], 1e-10);
});

test('the field across the second curve', () => {
  const [start, end] = [1, 2].map((i) => unit(cross(arriving(i), leaving(i))));
  const field = { breaks: curves[1].breaks, spans: crossField(knotsOf(curves[1]), start, end) };
  expectNear(splineValue(field, 0.3), [-0.662456749119, 0.059135072776, 0.746762411156], 1e-10);
});

test.each([
  ['H', [0.499385134689, 1.806693649595, 0.554564854533], [0.499392150036, 1.806547254109, 0.554569797803]],
  ['E', [0.502517131327, 1.855911786223, 0.569442142675], [0.50252594716, 1.855837079552, 0.569453546144]],
])('form %s on basis-patch ribbons, without and with its wedge', async (form, plain, wedged) => {
  const spans = (await loadShared('cases/networks/nbg-arcs-4.obj', { form })).spans(0);
  expectNear(patchPoint(spans, 0.3, 0.6), wedged, 1e-10);
  expectNear(patchPoint(withoutWedges(spans), 0.3, 0.6), plain, 1e-10);
  expect(spans.breaks[0]).toContain(0.5);
});
