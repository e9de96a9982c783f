import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { expectNear, failure } from '../support/expect.js';
import { flangeStep, stepOf, StepText, X, Y, Z } from '../support/step.js';
import { areaVector, openEdges, read, samples } from '../support/step-reading.js';

const cube = (step, size = 1) => step.plate([0, 0, 0], [size, size, size]);
const BOX = stepOf((step) => step.solid('box', cube(step, 2)));
const normalOf = ({ surface, isReversed }) => surface.frame.z.map((x) => (isReversed ? -x : x));

/** Of flat faces, whose loops must agree with their normals. */
function volumeOf(part) {
  return part.faces.reduce((total, face) => {
    const area = areaVector(part, face);
    expectNear(
      area.map((x) => x / Math.hypot(...area)),
      normalOf(face),
      1e-9,
    );
    return total + area.reduce((sum, x, k) => sum + x * face.surface.frame.origin[k], 0) / 3;
  }, 0);
}

describe('topology', () => {
  test('a void faces into itself', () => {
    const { part } = read(
      stepOf((step) => {
        const inner = step.item(
          'ORIENTED_CLOSED_SHELL',
          '*',
          step.item('CLOSED_SHELL', step.plate([1, 1, 1], [1, 1, 2])),
          false,
        );
        return step.item('BREP_WITH_VOIDS', step.item('CLOSED_SHELL', cube(step, 4)), [inner]);
      }),
    );
    expectNear(volumeOf(part), 62, 1e-9);
  });

  test('an oriented face is turned over', () => {
    const { part } = read(
      stepOf((step) => step.sheet(cube(step).map((face) => step.item('ORIENTED_FACE', '*', face, false)))),
    );
    expectNear(volumeOf(part), -1, 1e-9);
  });

  test('facets share their edges, need no surface, and may be smaller than the uncertainty', () => {
    const corners = [[0, 0, 0], X, Y, Z];
    const facet = (step, run) => {
      const loop = step.item(
        'POLY_LOOP',
        run.map((i) => step.point(corners[i])),
      );
      return step.item('FACE', [step.item('FACE_OUTER_BOUND', loop, false)]);
    };
    const runs = [
      [0, 1, 2],
      [0, 3, 1],
      [0, 2, 3],
      [1, 3, 2],
    ];
    const { part } = read(
      stepOf(
        (step) =>
          step.item(
            'FACETED_BREP',
            step.item(
              'CLOSED_SHELL',
              runs.map((run) => facet(step, run)),
            ),
          ),
        { uncertainty: 2 },
      ),
    );
    expect([part.edges.length, openEdges(part)]).toEqual([6, 0]);
    expectNear(volumeOf(part), 1 / 6, 1e-9);
  });

  test.each([
    ['a solid', (step, faces) => step.solid('', faces)],
    ['a sheet', (step, faces) => step.sheet(faces)],
    ['a sheet each', (step, faces) => faces.map((face) => step.sheet([face]))],
  ])('faces with edges of their own, in %s, are sewn', (_, wrap) => {
    const { part } = read(
      stepOf((step) =>
        wrap(
          step,
          [0, 1, 2, 3, 4, 5].map((side) => cube(step, 2)[side]),
        ),
      ),
    );
    expect([part.bodies.length, part.edges.length, openEdges(part)]).toEqual([1, 12, 0]);
    expectNear(volumeOf(part), 8, 1e-9);
  });

  test('a vertex loop is a lone vertex', () => {
    const { part } = read(
      stepOf((step) => {
        const bound = step.item('FACE_BOUND', step.item('VERTEX_LOOP', step.vertex(Z)), true);
        return step.solid('ball', [
          step.item('ADVANCED_FACE', [bound], step.item('SPHERICAL_SURFACE', step.frame(), 1), true),
        ]);
      }),
    );
    expect(part).toMatchObject({ vertices: [Z], faces: [{ loops: [], loneVertices: [0] }] });
  });

  test('solids that list the same faces get their own edges', () => {
    const { part } = read(
      stepOf((step, faces = cube(step)) => [step.solid('a', faces), step.solid('b', faces), step.sheet(faces)]),
    );
    expect([part.bodies.length, part.edges.length, openEdges(part)]).toEqual([2, 24, 0]);
  });

  test.each([
    ['out of order', BOX.replace(/(EDGE_LOOP\('',\(#\d+),(#\d+),(#\d+)/g, '$1,$3,$2')],
    ['with its first edge the wrong way', BOX.replace(/(ORIENTED_EDGE.*)\.T\./, '$1.F.')],
    [
      'with two vertices for one',
      BOX.replace(
        /EDGE_CURVE\('',#\d+(.*)/,
        "EDGE_CURVE('',#900$1#900=VERTEX_POINT('',#901);#901=CARTESIAN_POINT('',(0.,0.,2.));",
      ),
    ],
  ])('a loop %s is mended', (_, text) => {
    const { part } = read(text);
    expect(text).not.toBe(BOX);
    expect([part.vertices.length, openEdges(part)]).toEqual([8, 0]);
    expectNear(volumeOf(part), 8, 1e-9);
  });
});

describe('units', () => {
  test.each([
    ['$', 1000],
    ['.MICRO.', 0.001],
    [304.8, 304.8],
  ])('of length %s', (length, size) => {
    const cone = (step) =>
      step.solid(
        'cone',
        step.turned(
          [
            [0, 0],
            [1, 0],
            [2, 1],
            [0, 1],
          ],
          Math.PI / 180,
        ),
      );
    const { part, tolerance } = read(stepOf(cone, { length, degrees: true, uncertainty: 0.01 }));
    const { radius, angle } = part.faces[1].surface;
    expectNear([radius / size, angle, tolerance / size], [1, Math.PI / 4, 0.01], 1e-12);
  });

  test('are millimetres, with a warning, where none is given', () => {
    const { part, warnings } = read(BOX.replace(/GLOBAL_UNIT_ASSIGNED_CONTEXT\(.*?\)\)/, ''));
    expectNear(volumeOf(part), 8, 1e-9);
    expect(warnings).toEqual([expect.stringMatching(/took millimetres/)]);
  });
});

describe('assemblies', () => {
  const mapsOf = (part) => part.placements.map(({ map }) => map);

  test.each([false, true])('nest, each level in its own units; backwards: %s', (backwards) => {
    const step = new StepText();
    const wire = step.item('GEOMETRIC_CURVE_SET', [step.item('POLYLINE', [X, [1, 0, 1]].map(step.point))]);
    const box = step.product('box', [step.solid('', cube(step)), wire], { length: '.CENTI.', origin: step.frame(X) });
    const pair = step.assembly(
      'pair',
      [
        ['a', box, step.frame()],
        ['b', box, step.frame([0, 0, 2], Z, Y)],
      ],
      { backwards, length: '$' },
    );
    step.assembly('top', [['pair', pair, step.frame([5, 0, 0])]], { backwards });
    const { parts, part, curves } = read(step.text());
    expect([parts.length, part.name, ...part.placements.map(({ name }) => name)]).toEqual([1, 'box', 'a', 'b']);
    expectNear(
      mapsOf(part),
      [
        [X, Y, Z, [-5, 0, 0]],
        [Y, [-1, 0, 0], Z, [5, -10, 2000]],
      ],
      1e-12,
    );
    expectNear(
      curves().map((track) => samples(track, 1)),
      [
        [5, 0, 0],
        [5, 0, 10],
        [5, 0, 2000],
        [5, 0, 2010],
      ],
      1e-12,
    );
  });

  test('mapped items and replicas may mirror and scale', () => {
    const step = new StepText();
    const solid = step.solid('', cube(step));
    const box = step.product('box', [solid]);
    const source = step.add('REPRESENTATION_MAP', step.frame(Z), box.shape);
    const mirror = step.item(
      'CARTESIAN_TRANSFORMATION_OPERATOR_3D',
      "''",
      "''",
      null,
      step.direction([0, -1, 0]),
      step.point(X),
      2,
      null,
    );
    step.product('top', [
      step.item('MAPPED_ITEM', source, step.frame(Y)),
      step.item('MAPPED_ITEM', source, mirror),
      step.item('SOLID_REPLICA', solid, mirror),
    ]);
    const mirrored = [2, 0, 0, 0, -2, 0, 0, 0, 2];
    expectNear(
      read(step.text()).parts.flatMap(mapsOf),
      [
        [X, Y, Z, [0, 1, -1]],
        [mirrored, [1, 0, -2]],
        [mirrored, X],
      ],
      1e-12,
    );
  });

  test('a shape may be spread over related representations', () => {
    const step = new StepText();
    const { shape, context } = step.product('part', [], { type: 'SHAPE_REPRESENTATION' });
    const own = (name) => step.item('ADVANCED_BREP_SHAPE_REPRESENTATION', [step.solid(name, cube(step))], context);
    step.item('SHAPE_REPRESENTATION_RELATIONSHIP', "''", shape, own('a'));
    step.item('SHAPE_REPRESENTATION_RELATIONSHIP', "''", own('b'), shape);
    own('stray');
    const { part, warnings } = read(step.text());
    expect(part.bodies).toEqual([{ name: 'a' }, { name: 'b' }]);
    expect(warnings).toEqual([expect.stringMatching(/1 solid in no product's shape: #\d+/)]);
  });

  test('a file without products is read all the same', () => {
    expectNear(volumeOf(read(BOX.replace(/#\d+=(PRODUCT|SHAPE_DEFINITION).*\n/g, '')).part), 8, 1e-9);
  });

  test('shapes that are not read are named', () => {
    const step = new StepText();
    const mesh = () => step.item('TESSELLATED_SOLID', [], null);
    const parts = [
      step.product('both', [step.solid('', cube(step)), mesh()]),
      step.product('scan', [mesh()]),
      step.product('far', []),
    ];
    step.add('DOCUMENT_FILE', "'far.stp'", "''", "''", null, "''", null);
    step.assembly(
      'top',
      parts.map((part) => ['', part, step.frame()]),
    );
    expect(read(step.text()).warnings).toEqual([
      expect.stringMatching(/TESSELLATED_SOLID #\d+ .* of "scan"/),
      expect.stringMatching(/other files: "far.stp"/),
    ]);
    expect(() => read(stepOf((own) => own.item('CSG_SOLID', null)))).toThrow(failure('unsupported', /CSG_SOLID/));
  });
});

test('a face has the most particular colour', () => {
  const build = (step) => {
    const faces = cube(step);
    const solid = step.solid('', faces);
    const base = step.paint(solid, [0.1, 0.2, 0.3]);
    step.paint(faces[0], 'yellow', base);
    step.paint(faces[0], 'red');
    step.paint(faces[1], 'cyan');
    return [solid, step.solid('', cube(step))];
  };
  const colors = read(stepOf(build)).part.faces.map(({ color }) => color);
  expect([0, 1, 2, 6].map((i) => colors[i])).toEqual([[1, 1, 0], [0, 1, 1], [0.1, 0.2, 0.3], undefined]);
});

test("the gallery's flange is the one that the tests use", () => {
  expect(readFileSync(new URL('../../demos/models/flange.step', import.meta.url), 'utf8').replaceAll('\r', '')).toBe(
    flangeStep(),
  );
});
