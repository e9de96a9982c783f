import customWgsl from '../../shaders/patches/custom.wgsl?raw';
import { PatchloomError } from '../errors.js';
import { add, clamp, combine, scale, setPoint, sub, type Vec3 } from '../math/vec3.js';
import { DU, DUU, DUV, DV, DVV, POSITION, type Patch, type PatchKind } from './kind.js';
import { sampledProgram } from './sampled-bound.js';

/** A point of a patch, for (u, v) in the unit square and that patch's own numbers. */
export type SurfaceFunction = (u: number, v: number, parameters: ArrayLike<number>) => ArrayLike<number>;

const STEP = 2 ** -9;
const NUMBERS = 12;

/** The first and second derivative at `t` of the quartic through five points, shifted to lie within [0, 1]. */
function differentiate(curve: (t: number) => Vec3, t: number): [Vec3, Vec3] {
  const centre = clamp(t, 2 * STEP, 1 - 2 * STEP);
  const x = (t - centre) / STEP;
  const middle = curve(centre);
  const [a, b, c, d] = [1, -1, 2, -2].map((k) => sub(curve(centre + k * STEP), middle));
  const odd = (linear: number, cubic: number): Vec3 =>
    combine(sub(a, b), (8 * linear - 2 * cubic) / 12, sub(c, d), (cubic - linear) / 12);
  const even = (square: number, quartic: number): Vec3 =>
    combine(add(a, b), (16 * square - 4 * quartic) / 24, add(c, d), (quartic - square) / 24);
  return [
    scale(add(odd(1, 3 * x * x), even(2 * x, 4 * x ** 3)), 1 / STEP),
    scale(add(odd(0, 6 * x), even(2, 12 * x * x)), STEP ** -2),
  ];
}

/** A patch of a {@link customKind}. `params`: 1 if u is reversed, then the user's numbers. */
export const customPatch = (kind: PatchKind, parameters: ArrayLike<number>): Patch => ({
  kind,
  points: new Float64Array(0),
  params: Float64Array.from([0, ...Array.from(parameters)]),
});

/** The kind for a user's function, given once in WGSL and once in JavaScript. Each patch is `cells` spans each way. */
export function customKind(wgsl: string, surface: SurfaceFunction, cells: number): PatchKind {
  const pointOf = (u: number, v: number, parameters: ArrayLike<number>): Vec3 => {
    const point = surface(u, v, parameters);
    if ([0, 1, 2].every((k) => Number.isFinite(point?.[k]))) return [point[0], point[1], point[2]];
    throw new PatchloomError('bad-number', `the surface function gives no finite point at (${u}, ${v})`);
  };

  const program = sampledProgram('custom', `${wgsl}\n${customWgsl}`, (record, s, t, out) => {
    const parameters = record.subarray(NUMBERS);
    const at = (a: number, b: number): Vec3 =>
      pointOf((1 - a) * record[4] + a * record[6], (1 - b) * record[5] + b * record[7], parameters);
    const [[du, duu], [dv, dvv]] = [differentiate((a) => at(a, t), s), differentiate((b) => at(s, b), t)];
    setPoint(out, POSITION, sub(at(s, t), [record[0], record[1], record[2]]));
    setPoint(out, DU, du);
    setPoint(out, DV, dv);
    setPoint(out, DUU, duu);
    setPoint(out, DUV, differentiate((b) => differentiate((a) => at(a, b), s)[0], t)[0]);
    setPoint(out, DVV, dvv);
  });

  program.foreign = wgsl;

  const breaks = Array.from({ length: cells + 1 }, (_, i) => i / cells);
  return {
    name: 'custom',
    spans({ params }) {
      const parameters = params.subarray(1);
      const records = Array.from({ length: cells * cells }, (_, cell) => {
        const [i, j] = [cell % cells, Math.floor(cell / cells)];
        const [u0, u1] = [breaks[i], breaks[i + 1]].map((u) => (params[0] ? 1 - u : u));
        const origin = pointOf(u0, breaks[j], parameters);
        const record = new Float64Array(NUMBERS + 4 * Math.ceil(parameters.length / 4));
        record.set([...origin, 0, u0, breaks[j], u1, breaks[j + 1], ...origin, 0, ...parameters]);
        return record;
      });
      return { breaks: [breaks, breaks], creases: [[], []], program, records };
    },
    mirror: (patch) => ({ ...patch, params: patch.params.map((x, i) => (i === 0 ? 1 - x : x)) }),
  };
}
