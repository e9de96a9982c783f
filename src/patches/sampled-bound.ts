import sampledBoundWgsl from '../../shaders/patches/sampled-bound.wgsl?raw';
import { dot, pointAt } from '../math/vec3.js';
import { DUU, newJet, type SpanProgram } from './kind.js';
import { partOf } from './rect.js';

const STEPS = 3;
/** Covers the peaks between samples. The suite of laws holds each kind that relies on it to its tolerance. */
const MARGIN = 1.15;
const jet = newJet();

/** A program for spans that have no control net to bound them: it samples their second derivatives, no nearer than `inset` to a cell's sides. */
export function sampledProgram(name: string, wgsl: string, evaluate: SpanProgram['evaluate'], inset = 0): SpanProgram {
  return {
    name,
    wgsl: `${wgsl}const SAMPLE_INSET = ${inset.toFixed(6)};\n${sampledBoundWgsl}`,
    evaluate,
    boundCuts: 1,
    bound(record, cell, axes, out) {
      const [u0, v0, u1, v1] = partOf(cell, [inset, inset, 1 - inset, 1 - inset]);
      out.fill(0);
      for (let j = 0; j <= STEPS; j++) {
        for (let i = 0; i <= STEPS; i++) {
          evaluate(record, u0 + ((u1 - u0) * i) / STEPS, v0 + ((v1 - v0) * j) / STEPS, jet);
          for (let at = 0; at < 9; at++) {
            const along = dot(pointAt(jet, DUU + Math.floor(at / 3)), axes[at % 3]);
            out[at] = Math.max(out[at], MARGIN * Math.abs(along));
          }
        }
      }
    },
  };
}
