// What the two kinds of local patch share. A vector's series is nine numbers: its value and two derivatives.
import localBasisWgsl from '../../shaders/patches/local-basis.wgsl?raw';
import type { Series } from '../curves/local-basis.js';
import { bernsteinJets, MAX_DEGREE } from '../math/bernstein.js';
import type { SpanProgram } from './kind.js';
import { sampledProgram } from './sampled-bound.js';

const programs = new Map<string, SpanProgram>();

/** The one program for some WGSL and the constants that it is compiled with. */
export function localProgram(
  name: string,
  constants: string,
  wgsl: string,
  evaluate: SpanProgram['evaluate'],
): SpanProgram {
  const key = name + constants;
  if (!programs.has(key)) programs.set(key, sampledProgram(name, constants + localBasisWgsl + wgsl, evaluate));
  return programs.get(key)!;
}

const basis = new Float64Array(3 * (MAX_DEGREE + 1));

/** Writes the series of `count` Bézier curves that follow each other from `record[at]`, four numbers a point. */
export function curveSeries(
  record: Float64Array,
  at: number,
  degree: number,
  count: number,
  t: number,
  out: Float64Array,
): void {
  bernsteinJets(degree, t, basis);
  for (let curve = 0; curve < count; curve++, at += 4 * (degree + 1)) {
    for (let k = 0; k < 3; k++) {
      let value = 0;
      let first = 0;
      let second = 0;
      for (let i = 0; i <= degree; i++) {
        const x = record[at + 4 * i + k];
        value += basis[3 * i] * x;
        first += basis[3 * i + 1] * x;
        second += basis[3 * i + 2] * x;
      }
      out[9 * curve + k] = value;
      out[9 * curve + 3 + k] = first;
      out[9 * curve + 6 + k] = second;
    }
  }
}

/** Adds the jet of f(u) g(v), times `weight`, to a number's jet. */
export function addNumberJet(f: Series, g: Series, weight: number, out: number[]): void {
  out[0] += weight * f[0] * g[0];
  out[1] += weight * f[1] * g[0];
  out[2] += weight * f[0] * g[1];
  out[3] += weight * f[2] * g[0];
  out[4] += weight * f[1] * g[1];
  out[5] += weight * f[0] * g[2];
}

/** Adds a number's jet times the constant vector at `record[at]`. */
export function addWeighted(f: number[], record: Float64Array, at: number, sign: number, out: Float64Array): void {
  for (let k = 0; k < 3; k++) {
    const x = sign * record[at + k];
    for (let term = 0; term < 6; term++) out[3 * term + k] += f[term] * x;
  }
}
