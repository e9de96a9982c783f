import sampledBoundWgsl from '../../shaders/patches/sampled-bound.wgsl?raw';
import { dot, pointAt } from '../math/vec3.js';
import { DUU, newJet, type SpanProgram } from './kind.js';

const STEPS = 3;
/** Covers the peaks between samples. The suite of laws holds each kind that relies on it to its tolerance. */
const MARGIN = 1.15;
const jet = newJet();

/** A program for spans that have no control net to bound them: it samples their second derivatives. */
export function sampledProgram(name: string, wgsl: string, evaluate: SpanProgram['evaluate']): SpanProgram {
  return {
    name,
    wgsl: wgsl + sampledBoundWgsl,
    evaluate,
    boundCuts: 1,
    bound(record, [u0, v0, u1, v1], axes, out) {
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
