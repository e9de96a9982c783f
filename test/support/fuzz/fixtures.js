// What the fuzzer damages: files for every reader, every method and every kind of patch.
import { readdirSync, readFileSync } from 'node:fs';
import { exportCad, loadModel, saveModel } from '../../../src/index.ts';
import { SHAPES } from '../iges-shapes.js';
import { igesOf } from '../iges.js';
import { jitteredRows, linesOf, sheetOf } from '../local.js';
import { gridOnBowl } from '../networks.js';
import { SAMPLES } from '../samples.js';
import { brepText, SOLIDS } from '../saved-solids.js';
import { house, jsonOf, objOf, OCTAHEDRON, RANDOM_KINDS, seeded, sphere, torusCage } from '../shapes.js';
import { vine } from '../skeletons.js';
import { circlePolylines, domeLoop, PLANES, polylineObj } from '../sketches.js';
import { stepOf } from '../step.js';

const fixture = (label, name, text, options = {}) => ({ label, text, options: { name, ...options } });
const networkOf = (curves, rest) => JSON.stringify({ format: 'patchloom', version: 1, curves, ...rest });

/** One for each reader. They are quick to make and to load. */
export const plainFixtures = () => Object.entries(SAMPLES).map(([name, text]) => fixture(name, name, text()));

function methodFixtures() {
  const cages = {
    house: `${objOf(house(3))}t crease 4/2/0 0 1 1 2 1.5 10\nt corner 1/1/0 4 2\n`,
    octahedron: objOf(OCTAHEDRON),
    sheet: objOf(sheetOf(jitteredRows(3, 4, seeded(1)))),
  };
  const networks = {
    'dome.obj': polylineObj(domeLoop(seeded(1), 5, 2)),
    'circles.obj': polylineObj(circlePolylines(PLANES[3])),
    'grid.json': networkOf(linesOf(jitteredRows(3, 3, seeded(2))).map((through) => ({ through }))),
  };
  const each = (files, surfaces) =>
    Object.entries(files).flatMap(([name, text]) =>
      surfaces.map((surface) =>
        fixture(`${name} as ${surface}`, name.includes('.') ? name : `${name}.obj`, text, { surface }),
      ),
    );
  return [
    ...each(cages, ['catmull-clark', 'catmull-clark-c2', 'gregory', 'minimum-norm', 'local-g1', 'local-g2']),
    ...each(networks, ['nbg', 'gregory', 'tension', 'sketch']),
    ...each({ 'grid.json': networks['grid.json'] }, ['local-g1', 'local-g2', 'terrain']),
    ...each({ 'loop.obj': SAMPLES['loop.obj']() }, ['cover', 'terrain']),
    fixture('a rounded cube', 'a.obj', SAMPLES['cage.obj'](), { round: 0.2 }),
    fixture('a welded torus', 'a.obj', objOf(torusCage(4, 3)), { weld: true, creaseAngle: 80 }),
    fixture('chosen faces', 'a.json', networkOf(gridOnBowl(2), { faces: [{ near: [0, 0, 0], centre: 0.1 }] })),
    fixture('a skeleton', 'a.json', vine(3)),
    fixture(
      'a textured cage',
      'a.obj',
      'mtllib a.mtl\nv 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 1 1 1 0 0 1\nv 0 1 0 1 1 1\nv 2 0 0 0 0 0\nvt 0 0\nvt 1 0\nvt 1 1\n' +
        'vn 0 0 1\nusemtl a\nf 1/1/1 2/2/1 3/3/1 4/1/1\nusemtl b\nf 2/1/1 5/2/1 3/3/1\n',
    ),
  ];
}

function stepFixtures() {
  const drum = (radius, surfaceOf) => (step) => {
    const rings = [0, 3].map((z) => step.ring([0, 0, z], radius));
    const disc = (ring, i) => step.face(step.item('PLANE', step.frame([0, 0, 3 * i])), [[[ring, i === 1]]], i === 1);
    const wall = rings.map((ring, i) => [[ring, i === 0]]);
    return step.solid('drum', [...rings.map(disc), step.face(surfaceOf(step), wall, true)]);
  };
  const extruded = (step) =>
    step.item('SURFACE_OF_LINEAR_EXTRUSION', step.circle([0, 0, 0], 2), step.vector([0, 0, 1]));
  const axis = (step) => step.item('AXIS1_PLACEMENT', step.point([0, 0, 0]), step.direction([0, 0, 1]));
  const set =
    (type, ...values) =>
    (step) =>
      step.item('GEOMETRIC_SET', [
        step.item(type, ...values.map((value) => (value instanceof Function ? value(step) : value))),
      ]);
  return Object.entries({
    extrusion: drum(2, extruded),
    offset: drum(3, (step) => step.item('OFFSET_SURFACE', extruded(step), 1, false)),
    revolution: drum(2, (step) => step.item('SURFACE_OF_REVOLUTION', step.line([2, 0, 0], [2, 0, 3]), axis(step))),
    cone: drum(2, (step) => step.item('CONICAL_SURFACE', step.frame(), 2, 1e-9)),
    torus: set('TOROIDAL_SURFACE', (step) => step.frame(), 5, 2),
    'trimmed sphere': set(
      'RECTANGULAR_TRIMMED_SURFACE',
      (step) => step.item('SPHERICAL_SURFACE', step.frame(), 2),
      0,
      3,
      0,
      1,
      true,
      true,
    ),
    wireframe: (step) => step.item('GEOMETRIC_CURVE_SET', [step.circle([0, 0, 0], 2)]),
  }).map(([label, build]) => fixture(`STEP ${label}`, 'a.step', stepOf(build)));
}

async function savedFixtures() {
  const fixtures = [];
  for (const [label, make] of Object.entries(RANDOM_KINDS)) {
    if (label === 'custom' || /25/.test(label)) continue;
    fixtures.push(fixture(`saved ${label}`, 'a.json', await saveModel(await make(seeded(1)))));
  }
  const block = await loadModel(SAMPLES['block.step']());
  const models = { cage: await loadModel(SAMPLES['cage.obj']()), 'trimmed patches': block.withPoints(block.points) };
  for (const [label, model] of Object.entries(models))
    fixtures.push(fixture(`saved ${label}`, 'a.json', await saveModel(model)));
  for (const format of ['step', 'iges']) {
    const { text } = await exportCad(await loadModel(jsonOf(sphere())), { format });
    // The time of writing would make each run's mutants differ.
    fixtures.push(
      fixture(
        `an exported sphere`,
        `a.${format}`,
        text.replace(/\d{8}\.\d{6}|\d{4}-\d\d-\d\dT[\d:]{8}/g, (time) => time.replace(/\d/g, '1')),
      ),
    );
  }
  return fixtures;
}

export async function allFixtures() {
  const demos = 'demos/models';
  return [
    ...plainFixtures(),
    ...readdirSync(demos)
      .sort()
      .map((name) => fixture(name, name, readFileSync(`${demos}/${name}`, 'utf8'))),
    ...methodFixtures(),
    ...stepFixtures(),
    ...Object.entries(SHAPES).map(([label, { build }]) => fixture(`IGES ${label}`, 'a.igs', igesOf(build))),
    ...Object.entries(SOLIDS).map(([label, { part }]) => fixture(`saved ${label}`, 'a.json', brepText(part))),
    ...(await savedFixtures()),
  ];
}
