import { describe, expect, test } from 'vitest';
import { nurbsPoint } from '../../src/surfacing/sewing/nurbs-points.ts';
import { expectNear } from '../support/expect.js';
import { stepOf, X, Y, Z } from '../support/step.js';
import { areaVector, openEdges, read, samples } from '../support/step-reading.js';

const { PI, SQRT1_2, cos, sin, cosh, sinh } = Math;
const round = (radius, angle, z = 0) => [radius * cos(angle), radius * sin(angle), z];
const parameter = (t) => [`PARAMETER_VALUE(${t})`];
const trimmed = (step, curve, from, to, sense = true) =>
  step.item('TRIMMED_CURVE', curve, parameter(from), parameter(to), sense, '.PARAMETER.');
const spline = (step, type, degree, points, ...rest) =>
  step.item(type, BigInt(degree), points.map(step.point), '.UNSPECIFIED.', false, false, ...rest);
const composite = (step, type, pieces) =>
  step.item(
    type,
    pieces.map(([curve, sense]) => step.add('COMPOSITE_CURVE_SEGMENT', '.CONTINUOUS.', sense, curve)),
    false,
  );
const cylinder = (step) => step.item('CYLINDRICAL_SURFACE', step.frame(), 2);
const onSurface = (step, surface, curve) =>
  step.item('PCURVE', surface, step.item('DEFINITIONAL_REPRESENTATION', [curve], null));
const mirrorInY = (step, scale) =>
  step.item(
    'CARTESIAN_TRANSFORMATION_OPERATOR_3D',
    "''",
    "''",
    step.direction(X),
    step.direction([0, -1, 0]),
    step.point([0, 0, 5]),
    scale,
    step.direction(Z),
  );
const SQUARE = [
  [0, 0, 0],
  [2, 0, 0],
  [2, 2, 0],
  [0, 2, 0],
  [0, 0, 0],
];

describe('an edge', () => {
  const circle = (step) => step.circle([0, 0, 0], 2);
  const square = (step) => step.item('POLYLINE', SQUARE.map(step.point));
  const quarter = (step) =>
    step.raw(
      `(BOUNDED_CURVE()B_SPLINE_CURVE(2,(${[X, [1, 1, 0], Y].map(step.point)}),.UNSPECIFIED.,.F.,.F.)` +
        `B_SPLINE_CURVE_WITH_KNOTS((3,3),(0.,1.),.UNSPECIFIED.)CURVE()RATIONAL_B_SPLINE_CURVE((1.,${SQRT1_2},1.))REPRESENTATION_ITEM(''))`,
    );
  const helix = (step) => onSurface(step, cylinder(step), step.line([0, 0], [1, 0.5]));
  const parallel = (step) => onSurface(step, cylinder(step), step.line([0, 3], [1, 3]));

  // The points are its start, its middle and its end.
  test.each([
    [
      'against a line',
      (step) => step.line([0, 0, 0], X),
      false,
      [
        [5, 0, 0],
        [2, 0, 0],
        [-1, 0, 0],
      ],
    ],
    ["across a circle's start", circle, true, [round(2, -1), round(2, 0.5), round(2, 2)]],
    ['against a circle', circle, false, [round(2, -1), round(2, 0.5 - PI), round(2, 2)]],
    ['all round a circle', circle, true, [round(2, 1), round(2, 1 + PI), round(2, 1)]],
    [
      'on a circle trimmed backwards',
      (step) => trimmed(step, circle(step), 2, 1, false),
      true,
      [2, 1.5, 1].map((t) => round(2, t)),
    ],
    [
      'on an ellipse',
      (step) => step.item('ELLIPSE', step.frame(), 3, 1),
      true,
      [2, 3, 4].map((t) => [3 * cos(t), sin(t), 0]),
    ],
    [
      'on a parabola',
      (step) => step.item('PARABOLA', step.frame(), 2),
      true,
      [-1, 1, 3].map((t) => [2 * t * t, 4 * t, 0]),
    ],
    [
      'on a hyperbola',
      (step) => step.item('HYPERBOLA', step.frame(), 2, 3),
      false,
      [2, 0.5, -1].map((t) => [2 * cosh(t), 3 * sinh(t), 0]),
    ],
    [
      "across a polygon's start",
      square,
      true,
      [
        [0, 1, 0],
        [1, 0, 0],
        [2, 1, 0],
      ],
    ],
    [
      'against a polygon, across its start',
      square,
      false,
      [
        [1, 0, 0],
        [0, 1, 0],
        [1, 2, 0],
      ],
    ],
    [
      "up to a polygon's start",
      square,
      true,
      [
        [2, 2, 0],
        [0, 2, 0],
        [0, 0, 0],
      ],
    ],
    [
      'all round a polygon',
      square,
      true,
      [
        [1, 0, 0],
        [1, 2, 0],
        [1, 0, 0],
      ],
    ],
    ['on a rational spline', quarter, false, [Y, round(1, PI / 4), X]],
    [
      'on a Bézier curve',
      (step) => spline(step, 'BEZIER_CURVE', 2, SQUARE),
      true,
      [
        [0, 0, 0],
        [1.5, 0.5, 0],
        [2, 2, 0],
      ],
    ],
    [
      'on a uniform curve',
      (step) => spline(step, 'UNIFORM_CURVE', 2, SQUARE),
      true,
      [
        [1, 0, 0],
        [1.75, 1.75, 0],
        [0, 1, 0],
      ],
    ],
    [
      'on a quasi-uniform curve',
      (step) => spline(step, 'QUASI_UNIFORM_CURVE', 2, SQUARE.slice(0, 4)),
      true,
      [
        [0, 0, 0],
        [2, 1, 0],
        [0, 2, 0],
      ],
    ],
    [
      'on a seam curve',
      (step) => step.item('SEAM_CURVE', circle(step), [], '.PCURVE_S1.'),
      true,
      [0, 1, 2].map((t) => round(2, t)),
    ],
    [
      'on a replica',
      (step) => step.item('CURVE_REPLICA', circle(step), mirrorInY(step, 2)),
      true,
      [0, -1, -2].map((t) => round(4, t, 5)),
    ],
    [
      'on an offset',
      (step) => step.item('OFFSET_CURVE_3D', circle(step), 0.5, false, step.direction(Z)),
      true,
      [0.5, 1, 1.5].map((t) => round(1.5, t)),
    ],
    ['given only on its surface', helix, true, [1, 5, 9].map((t) => round(2, t, t / 2))],
    ['given only on its surface, and closed', parallel, true, [round(2, 1, 3), round(2, 1 + PI, 3), round(2, 1, 3)]],
  ])('%s', (_, curveOf, sense, points) => {
    const text = stepOf((step) => {
      const edge = step.edge(step.vertex(points[0]), step.vertex(points[2]), curveOf(step), sense);
      return step.item('EDGE_BASED_WIREFRAME_MODEL', [step.item('CONNECTED_EDGE_SET', [edge])]);
    });
    expectNear(samples(read(text).curves()[0]), points, 2e-5);
  });
});

test('a curve set gives its bounded curves, trimmed in its own units', () => {
  const build = (step) => {
    const arc = trimmed(step, step.circle([0, 0, 0], 1), 270, 90);
    const chord = trimmed(step, step.line([0, -1, 0], [0, 3, 0]), 0, 0.5);
    return step.item('GEOMETRIC_CURVE_SET', [
      step.line(X, Y),
      step.point(X),
      composite(step, 'COMPOSITE_CURVE', [
        [arc, true],
        [chord, false],
      ]),
    ]);
  };
  const tracks = read(stepOf(build, { length: '.CENTI.', degrees: true })).curves();
  expectNear(
    tracks.map((track) => samples(track)),
    [
      [0, -10, 0],
      [10, 0, 0],
      [0, 10, 0],
      [0, 10, 0],
      [0, 0, 0],
      [0, -10, 0],
    ],
    1e-12,
  );
});

describe('a surface', () => {
  const faceOn = (surfaceOf, radii = [2, 2]) => {
    const loops = (step) => radii.map((radius, i) => [[step.ring([0, 0, 3 * i], radius), i === 0]]);
    const { part, warnings } = read(stepOf((step) => step.sheet([step.face(surfaceOf(step), loops(step))])));
    expect(warnings).toEqual([]);
    return part.faces[0];
  };
  const revolved = (curveOf) => (step) =>
    step.item('SURFACE_OF_REVOLUTION', curveOf(step), step.item('AXIS1_PLACEMENT', step.point([0, 0, 0]), null));
  const offset = (basisOf, reach) => (step) => step.item('OFFSET_SURFACE', basisOf(step), reach, false);
  const near = (x) => expect.closeTo(x, 9);
  const downwards = revolved((step) => step.line([2, 0, 9], [2, 0, 8]));

  test.each([
    ['a line turned about a parallel', downwards, { type: 'cylinder', radius: 2 }, true],
    [
      'a line turned about a normal',
      revolved((step) => step.line(X, [2, 0, 0])),
      { type: 'plane', frame: { z: Z } },
      true,
    ],
    [
      'an extruded line',
      (step) => step.item('SURFACE_OF_LINEAR_EXTRUSION', step.line([0, 0, 0], X), step.vector(Y)),
      { type: 'plane', frame: { z: Z } },
      false,
    ],
    ['an offset cylinder', offset(cylinder, 0.5), { type: 'cylinder', radius: 2.5 }, false],
    ['an offset along an inward normal', offset(downwards, 0.5), { radius: 1.5 }, true],
    [
      'an offset cone',
      offset((step) => step.item('CONICAL_SURFACE', step.frame(), 1, PI / 3), 1),
      { radius: near(3) },
      false,
    ],
    [
      'a mirrored replica',
      (step) => step.item('SURFACE_REPLICA', cylinder(step), mirrorInY(step, 3)),
      { radius: near(6) },
      true,
    ],
    [
      'a trim that runs backwards',
      (step) => step.item('RECTANGULAR_TRIMMED_SURFACE', cylinder(step), 0, 1, 3, 0, true, false),
      { radius: 2 },
      true,
    ],
    [
      'the outside of a degenerate torus',
      (step) => step.item('DEGENERATE_TOROIDAL_SURFACE', step.frame(), 3, 5, true),
      { type: 'torus', major: 3, minor: 5 },
      false,
    ],
  ])('%s', (_, surfaceOf, surface, isReversed) => expect(faceOn(surfaceOf)).toMatchObject({ surface, isReversed }));

  test('a line turned past its apex is the cone on that side', () => {
    const { surface, isReversed } = faceOn(
      revolved((step) => step.line([1, 0, 6], [2, 0, 7])),
      [5, 2],
    );
    const { frame, radius, angle } = surface;
    expectNear(
      [0, 3].map((z) => radius + (z - frame.origin[2]) * frame.z[2] * Math.tan(angle)),
      [5, 2],
      1e-12,
    );
    expect(isReversed).toBe(false);
  });

  test('a skew line is turned over the whole of the face', () => {
    const [low, high] = samples(
      faceOn(
        revolved((step) => step.line([2, 0, 0], [2, 4, 3])),
        [2, 20 ** 0.5],
      ).surface.profile,
      1,
    );
    expect([low[2] < 0, high[2] > 3, high[2] - low[2] < 20]).toEqual([true, true, true]);
  });

  test.each([
    ['DEGENERATE_TOROIDAL_SURFACE', [3, 5, false]],
    ['TOROIDAL_SURFACE', [-3, 5]],
  ])('the spindle of a %s', (type, values) => {
    const { surface, isReversed } = faceOn((step) => step.item(type, step.frame(), ...values), [2, 1]);
    expectNear(
      samples(surface.profile),
      [
        [0, 0, -4],
        [2, 0, 0],
        [0, 0, 4],
      ],
      1e-12,
    );
    expect(isReversed).toBe(false);
  });

  test('an offset spline is fitted', () => {
    // z = x², whose normal is along (-2 x, 0, 1).
    const grid = [
      [-1, 1],
      [0, -1],
      [1, 1],
    ].map(([x, z]) => [
      [x, 0, z],
      [x, 1, z],
    ]);
    const trough = (step) =>
      step.item(
        'BEZIER_SURFACE',
        2n,
        1n,
        grid.map((row) => row.map(step.point)),
        '.UNSPECIFIED.',
        false,
        false,
        false,
      );
    const { surface } = faceOn(offset(trough, -0.5));
    for (let u = 0; u <= 1; u += 1 / 64) {
      const [x, size] = [2 * u - 1, Math.hypot(4 * u - 2, 1)];
      expectNear(nurbsPoint(surface, u, 0.3), [x + x / size, 0.3, x * x - 0.5 / size], 1e-5);
    }
  });
});

describe('a geometric set', () => {
  const partOf = (build) => read(stepOf((step) => step.item('GEOMETRIC_SET', build(step)))).part;
  const disc = (step, z, sense) => {
    const plane = step.item('PLANE', step.frame([0, 0, z], [0, 0, sense ? 1 : -1]));
    return step.item(
      'CURVE_BOUNDED_SURFACE',
      plane,
      [composite(step, 'OUTER_BOUNDARY_CURVE', [[step.circle([0, 0, z], 2), sense]])],
      false,
    );
  };

  test('shares the edges of its surfaces, and passes over datum planes', () => {
    const part = partOf((step) => [
      step.item('RECTANGULAR_TRIMMED_SURFACE', cylinder(step), 0, 2 * PI, 0, 3, true, true),
      disc(step, 0, false),
      disc(step, 3, true),
      step.item('PLANE', step.frame()),
    ]);
    expect([part.faces.length, part.edges.length, part.vertices.length, openEdges(part)]).toEqual([3, 3, 2, 0]);
  });

  test('has holes inside an implicit outline', () => {
    const part = partOf((step) => {
      const plane = step.item(
        'RECTANGULAR_TRIMMED_SURFACE',
        step.item('PLANE', step.frame()),
        -2,
        2,
        -3,
        3,
        true,
        true,
      );
      const hole = onSurface(
        step,
        plane,
        step.item('CIRCLE', step.item('AXIS2_PLACEMENT_2D', step.point([2, 3]), null), 1),
      );
      return [step.item('CURVE_BOUNDED_SURFACE', plane, [composite(step, 'BOUNDARY_CURVE', [[hole, false]])], true)];
    });
    expectNear(areaVector(part, part.faces[0]), [0, 0, 24 - PI], 1e-4);
    expectNear(part.vertices.at(-1), X, 1e-12);
  });
});
