// Faulty models, and a judge of their healing that shares no code with it.
import { loadModel } from '../../src/index.ts';
import { angle, cross, DEGREE, distance, dot, pointAt } from '../../src/math/vec3.ts';
import { patchJet, patchNormal, patchPoint } from '../../src/patches/evaluate.ts';
import { sidePoint } from '../../src/patches/kind.ts';

export const loadPatches = (patches) =>
  loadModel(JSON.stringify({ format: 'patchloom', version: 1, patches }), { name: 'patches.json' });

/** Numbers from -1 to 1. */
export function noise(seed) {
  let state = (seed * 2654435761 + 12345) >>> 0;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 31 - 1;
}

/** A B-spline whose controls lie on `shape(u, v)`, at their Greville abscissae. */
export function sheet(shape, { degree = [3, 3], inner = [[], []], weightAt } = {}) {
  const knots = degree.map((p, axis) => [...Array(p + 1).fill(0), ...inner[axis], ...Array(p + 1).fill(1)]);
  const [us, vs] = knots.map((own, axis) =>
    own
      .slice(degree[axis] + 1)
      .map((_, i) => own.slice(i + 1, i + 1 + degree[axis]).reduce((a, b) => a + b) / degree[axis]),
  );
  const grid = (valueAt) => vs.flatMap((v) => us.map((u) => valueAt(u, v)));
  return { kind: 'nurbs', degree, knots, points: grid(shape), weights: weightAt && grid(weightAt) };
}

export const hill = (x, y) => [x, y, 0.25 * Math.sin(0.9 * x + 0.3) * Math.cos(0.8 * y) - 0.05 * x * y];

/** The shape over a quad of the plane. `turn` picks one of the eight ways to lay u and v on it. */
export function over(corners, turn = 0, shape = hill) {
  const [a, b, c, d] = [0, 1, 2, 3].map((k) => corners[(turn & 4 ? turn - k + 4 : turn + k) % 4]);
  return (u, v) => shape(...[0, 1].map((k) => (1 - v) * ((1 - u) * a[k] + u * b[k]) + v * ((1 - u) * d[k] + u * c[k])));
}

// prettier-ignore
export const box = (x0, y0, x1, y1) => [[x0, y0], [x1, y0], [x1, y1], [x0, y1]];

/** The quads round the centre of a polygon. */
export function star(count) {
  const at = (k, radius) => [Math.cos, Math.sin].map((f) => radius * f((2 * Math.PI * k) / count));
  return Array.from({ length: count }, (_, k) => [[0, 0], at(k, 1), at(k + 0.5, 1.4), at(k + 1, 1)]);
}

/** Shifts each patch by up to `shift` on each axis, and each control by up to `shake` more. */
export function jittered(patches, seed, shift, shake = 0) {
  const next = noise(seed);
  return patches.map((patch) => {
    const offset = [next(), next(), next()];
    return {
      ...patch,
      points: patch.points.map((point) => point.map((x, k) => x + shift * offset[k] + shake * next())),
    };
  });
}

/** The worst gap and kink of each shared edge of the topology, at equal parameters, and how many edges are open. */
export function joinsOf(model, steps = 41) {
  const { sideStart, useEdge, useEnd, edgeKind } = model.structure.topology;
  const uses = Array.from(edgeKind, () => []);
  for (let side = 0; side < 4 * model.patchCount; side++) {
    for (let use = sideStart[side]; use < sideStart[side + 1]; use++) {
      const range = [use === sideStart[side] ? 0 : useEnd[use - 1], useEnd[use]];
      const [from, to] = useEdge[use] & 1 ? range.reverse() : range;
      uses[useEdge[use] >> 1].push((t) => [model.spans(side >> 2), ...sidePoint(side & 3, from + t * (to - from))]);
    }
  }
  const ts = Array.from({ length: steps }, (_, k) => k / (steps - 1));
  const shared = uses.filter((own) => own.length === 2);
  const worst = (measure) => shared.map(([a, b]) => Math.max(...ts.map((t) => measure(a(t), b(t)))));
  const gaps = worst((a, b) => distance(patchPoint(...a), patchPoint(...b)));
  const kinks = worst((a, b) => angle(patchNormal(...a), patchNormal(...b)) / DEGREE);
  const open = uses.filter((own, edge) => own.length === 1 && edgeKind[edge] !== 3).length;
  return { shared: shared.length, open, gap: Math.max(0, ...gaps), kink: Math.max(0, ...kinks), kinks };
}

/** How two models differ at equal (u, v) where `counts(patch, u, v)`. `area` is the least share kept: 0 is a fold. */
export function changeOf(old, healed, counts = () => true, steps = 20) {
  const change = { movement: 0, turn: 0, area: Infinity };
  for (let patch = 0; patch < old.patchCount; patch++) {
    // A patch that was turned over has its u reversed.
    const start = patchPoint(healed.spans(patch), 0.2, 0.5);
    const [same, mirrored] = [0.2, 0.8].map((u) => distance(start, patchPoint(old.spans(patch), u, 0.5)));
    for (let at = 0; at < (steps + 1) ** 2; at++) {
      const [u, v] = [(at % (steps + 1)) / steps, Math.floor(at / (steps + 1)) / steps];
      if (!counts(patch, u, v)) continue;
      const jets = [patchJet(old.spans(patch), u, v), patchJet(healed.spans(patch), mirrored < same ? 1 - u : u, v)];
      const [a, b] = jets.map((jet, k) =>
        cross(...(k && mirrored < same ? [2, 1] : [1, 2]).map((i) => pointAt(jet, i))),
      );
      change.movement = Math.max(change.movement, distance(...jets.map((jet) => pointAt(jet, 0))));
      if (dot(a, a) < ((1e-3 * old.size ** 2) / old.patchCount) ** 2) continue;
      change.turn = Math.max(change.turn, angle(a, b) / DEGREE);
      change.area = Math.min(change.area, dot(a, b) / dot(a, a));
    }
  }
  return change;
}

/** A rational quadratic surface of revolution: `quarters` quarter turns of a Bézier profile of [radius, z, weight]. */
export function revolved(profile, first, quarters) {
  const ring = Array.from({ length: 2 * quarters + 1 }, (_, i) => ({
    turn: ((first + i / 2) * Math.PI) / 2,
    weight: i & 1 ? Math.SQRT1_2 : 1,
  }));
  const inner = Array.from({ length: 2 * quarters - 2 }, (_, i) => ((i >> 1) + 1) / quarters);
  return {
    kind: 'nurbs',
    degree: [2, profile.length - 1],
    knots: [[0, 0, 0, ...inner, 1, 1, 1], [0, 1].flatMap((t) => profile.map(() => t))],
    points: profile.flatMap(([r, z]) =>
      ring.map(({ turn, weight }) => [(r * Math.cos(turn)) / weight, (r * Math.sin(turn)) / weight, z]),
    ),
    weights: profile.flatMap(([, , own = 1]) => ring.map(({ weight }) => own * weight)),
  };
}

// prettier-ignore
export const HEMISPHERES = [[[0, -1], [1, -1, Math.SQRT1_2], [1, 0]], [[1, 0], [1, 1, Math.SQRT1_2], [0, 1]]];

/** The six faces of a cube, each pushed out towards a sphere by `bulge`. */
export function cubeFaces(bulge, options) {
  return [0, 1, 2, 3, 4, 5].map((face) =>
    sheet((u, v) => {
      const sign = face < 3 ? 1 : -1;
      const point = [0, 1, 2].map((k) => [sign, sign * (2 * u - 1), 2 * v - 1][(k + face) % 3]);
      return point.map((x) => x * (1 - bulge + bulge / Math.hypot(...point)));
    }, options),
  );
}

const INNER = [[0.3, 0.6], [0.25, 0.5, 0.75], [0.4, 0.4, 0.7, 0.7], [0.21, 0.43, 0.58, 0.8], [0.5]];

/** Bicubics on the hill over some quads, with knots unlike their neighbours'. */
export const panels = (quads, turns = [], shape = hill) =>
  quads.map((quad, i) => sheet(over(quad, turns[i], shape), { inner: [INNER[i % 4], INNER[(2 * i + 1) % 5]] }));

export const grid = (n) =>
  Array.from({ length: n * n }, (_, i) => box(i % n, Math.floor(i / n), (i % n) + 1, Math.floor(i / n) + 1));
