// From STEP text to meshes, against closed forms and OpenCascade.
import occt from 'occt-import-js';
import { expect, test } from 'vitest';
import { loadModel, tessellate } from '../../src/index.ts';
import { flangeStep, largePlate, largeStep, stepOf } from '../support/step.js';
import { measures } from '../support/step-reading.js';

const { PI } = Math;
const kernel = await occt();

async function ours(text) {
  return measures(tessellate(await loadModel(text, { name: 'a.step', strict: true }), { tolerance: 0.001 }));
}

function theirs(text) {
  const settings = { linearDeflectionType: 'absolute_value', linearDeflection: 0.002, angularDeflection: 0.1 };
  const all = kernel
    .ReadStepFile(new TextEncoder().encode(text), settings)
    .meshes.map((mesh) => measures({ positions: mesh.attributes.position.array, indices: mesh.index.array }));
  return all.reduce((a, b) => ({ area: a.area + b.area, volume: a.volume + b.volume }));
}

function expectAlike(actual, expected) {
  for (const key of Object.keys(expected)) expect(Math.abs(actual[key] / expected[key] - 1), key).toBeLessThan(0.002);
}

/** A solid between discs at z = 0 and z = 3, whose side is on the given surface. */
const drum = (radii, surfaceOf, sense = true) =>
  stepOf((step) => {
    const rings = radii.map((radius, i) => step.ring([0, 0, 3 * i], radius));
    const discs = rings.map((ring, i) =>
      step.face(step.item('PLANE', step.frame([0, 0, 3 * i])), [[[ring, i === 1]]], i === 1),
    );
    return step.solid('drum', [
      ...discs,
      step.face(
        surfaceOf(step),
        rings.map((ring, i) => [[ring, i === 0]]),
        sense,
      ),
    ]);
  });
const revolved = (from, to) => (step) =>
  step.item(
    'SURFACE_OF_REVOLUTION',
    step.line(from, to),
    step.item('AXIS1_PLACEMENT', step.point([0, 0, 0]), step.direction([0, 0, 1])),
  );
const extruded = (radius) => (step) =>
  step.item('SURFACE_OF_LINEAR_EXTRUSION', step.circle([0, 0, 0], radius), step.vector([0, 0, 1]));
const [, [width, depth, height], holes] = largePlate(0);

test.each([
  ['a plate with holes', largeStep(0), height * (width * depth - holes.reduce((sum, [, , r]) => sum + PI * r * r, 0))],
  ['a turned line', drum([5, 2], revolved([5, 0, 0], [2, 0, 3])), 39 * PI],
  ['a turned line that runs down', drum([5, 2], revolved([2, 0, 3], [5, 0, 0]), false), 39 * PI],
  ['a turned skew line', drum([2, 20 ** 0.5], revolved([2, 0, 0], [2, 4, 3])), 28 * PI],
  [
    'a set of bounded surfaces, facing either way',
    stepOf((step) => {
      const ball = step.item('SPHERICAL_SURFACE', step.frame(), 2);
      const half = (from, to, sense) =>
        step.item('RECTANGULAR_TRIMMED_SURFACE', ball, 0, 2 * PI, from, to, true, sense);
      return step.item('GEOMETRIC_SET', [half(0, PI / 2, true), half(0, -PI / 2, false)]);
    }),
    (32 * PI) / 3,
  ],
  [
    'a whole torus',
    stepOf((step) => step.item('GEOMETRIC_SET', [step.item('TOROIDAL_SURFACE', step.frame(), 5, 2)])),
    40 * PI * PI,
  ],
  ['an extruded circle', drum([2, 2], extruded(2)), 12 * PI],
  ['its offset', drum([3, 3], (step) => step.item('OFFSET_SURFACE', extruded(2)(step), 1, false)), 27 * PI],
  [
    'the spindle of a torus',
    drum([2, 1], (step) => step.item('DEGENERATE_TOROIDAL_SURFACE', step.frame(), 3, 5, false)),
    PI * (57 - 75 * Math.asin(0.6)),
  ],
])('%s has its volume', async (_, text, volume) => expectAlike(await ours(text), { volume }));

test.each([
  ['the flange', flangeStep()],
  ['three plates', largeStep(20_000)],
])('%s: as OpenCascade reads it', async (_, text) => expectAlike(await ours(text), theirs(text)));
