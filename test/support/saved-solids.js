// CAD models of every type of surface, with their exact areas and volumes.
import { loadModel } from '../../src/index.ts';
import { sphere } from './shapes.js';

const { PI, SQRT2, SQRT1_2, sqrt } = Math;
const upright = (origin = [0, 0, 0]) => ({ origin, axis: [0, 0, 1], x: [1, 0, 0] });
const plane = (z) => ({ type: 'plane', ...upright([0, 0, z]) });
const ellipse = (z, a, b = a) => ({
  type: 'ellipse',
  centre: [0, 0, z],
  x: [a, 0, 0],
  y: [0, b, 0],
  angles: [0, 2 * PI],
});
const [along, against] = [0, 1].map((reversed) => (edge) => [[edge, reversed]]);

/** Each ring is a closed edge round the z axis, on a vertex of its own. */
const ringed = (rings, faces) => ({
  vertices: rings.map(({ centre, x }) => [x[0], 0, centre[2]]),
  edges: rings.map((curve, i) => ({ start: i, end: i, curve })),
  faces,
});
const floor = { surface: plane(0), reversed: true, loops: [against(0)] };
const capped = (surface, low, high) =>
  ringed(
    [low, high],
    [floor, { surface, loops: [along(0), against(1)] }, { surface: plane(high.centre[2]), loops: [along(1)] }],
  );
const domed = (surface, radius) => ringed([ellipse(0, radius)], [floor, { surface, loops: [along(0)] }]);
const ball = (radius, reversed) => ({ surface: { type: 'sphere', ...upright(), radius }, reversed, loops: [] });
const quarter = {
  type: 'nurbs',
  degree: 2,
  knots: [0, 0, 0, 1, 1, 1],
  points: [
    [2, 0, 0],
    [2, 0, 2],
    [0, 0, 2],
  ],
  weights: [1, SQRT1_2, 1],
};
const lemonTip = { type: 'torus', ...upright(), major: 1, minor: 2 };

export const SOLIDS = {
  cylinder: {
    part: capped({ type: 'cylinder', ...upright(), radius: 2 }, ellipse(0, 2), ellipse(3, 2)),
    area: 20 * PI,
    volume: 12 * PI,
  },
  'narrowing cone': {
    part: capped({ type: 'cone', ...upright(), radius: 2, angle: -PI / 4 }, ellipse(0, 2), ellipse(1, 1)),
    area: (5 + 3 * SQRT2) * PI,
    volume: (7 * PI) / 3,
  },
  'half a sphere': {
    part: domed({ type: 'sphere', ...upright(), radius: 2 }, 2),
    area: 12 * PI,
    volume: (16 * PI) / 3,
  },
  'half a torus': {
    part: ringed(
      [ellipse(0, 4), ellipse(0, 2)],
      [
        { ...floor, loops: [against(0), along(1)] },
        { surface: { type: 'torus', ...upright(), major: 3, minor: 1 }, loops: [along(0), against(1)] },
      ],
    ),
    area: 12 * PI + 6 * PI * PI,
    volume: 3 * PI * PI,
  },
  revolution: {
    part: domed({ type: 'revolution', origin: [0, 0, 0], axis: [0, 0, 1], profile: quarter }, 2),
    area: 12 * PI,
    volume: (16 * PI) / 3,
  },
  'extruded ellipse': {
    part: capped(
      { type: 'extrusion', direction: [0, 0, 1], profile: ellipse(5, 1, 2) },
      ellipse(0, 1, 2),
      ellipse(3, 1, 2),
    ),
    area: 4 * PI + 3 * 9.688448220547675,
    volume: 6 * PI,
  },
  'hollow ball': { part: { faces: [ball(1, true), ball(2)] }, area: 20 * PI, volume: (28 * PI) / 3 },
  'whole torus': {
    part: { faces: [{ surface: { type: 'torus', ...upright(), major: 3, minor: 1 }, loops: [] }] },
    area: 12 * PI * PI,
    volume: 6 * PI * PI,
  },
  'whole NURBS sphere': {
    part: { faces: [{ surface: { ...sphere(), type: 'nurbs' }, loops: [] }] },
    area: 4 * PI,
    volume: (4 * PI) / 3,
  },
};

/** The inner part of a torus that crosses its axis, above z = 1, with its normal given either way. */
export const lemonCap = (reversed) =>
  ringed([ellipse(1, sqrt(3) - 1)], [{ surface: lemonTip, reversed, loops: [along(0)] }]);
export const LEMON_CAP_AREA = 4 * PI * (sqrt(3) - 1 - PI / 6);

export const brepText = (...parts) =>
  JSON.stringify({ format: 'patchloom', version: 1, brep: { tolerance: 1e-6, parts } });
export const loadBrep = (...parts) => loadModel(brepText(...parts));

/** A placement from an affine map. */
export const placed = (name, map) => ({
  name,
  matrix: [0, 3, 6, 9].flatMap((at) => [...map.slice(at, at + 3), +(at === 9)]),
});
