import { intervalOf } from '../math/buckets.js';
import { pointAt, type Vec3 } from '../math/vec3.js';
import { scaleJet } from './jets.js';
import { newJet, POSITION, type Jet, type SpanProgram, type Spans } from './kind.js';
import { spanNormal } from './normal.js';

/** The record that holds a point, the place in that span's own unit square, and the span's extent in the patch. */
export interface Located {
  program: SpanProgram;
  record: Float64Array;
  s: number;
  t: number;
  width: number;
  height: number;
}

export function locate({ breaks, program, records }: Spans, u: number, v: number): Located {
  const [i, j] = [intervalOf(breaks[0], u), intervalOf(breaks[1], v)];
  const [width, height] = [breaks[0][i + 1] - breaks[0][i], breaks[1][j + 1] - breaks[1][j]];
  const record = records[j * (breaks[0].length - 1) + i];
  return { program, record, s: (u - breaks[0][i]) / width, t: (v - breaks[1][j]) / height, width, height };
}

const scratch = newJet();

/** The jet of a patch at (u, v), in model coordinates. */
export function patchJet(spans: Spans, u: number, v: number, out: Jet = newJet()): Jet {
  const { record, s, t, width, height } = locate(spans, u, v);
  spans.program.evaluate(record, s, t, out);
  scaleJet(out, 1 / width, 1 / height);
  for (let k = 0; k < 3; k++) out[k] += record[k];
  return out;
}

export const patchPoint = (spans: Spans, u: number, v: number): Vec3 =>
  pointAt(patchJet(spans, u, v, scratch), POSITION);

export function patchNormal(spans: Spans, u: number, v: number): Vec3 {
  const { record, s, t } = locate(spans, u, v);
  spans.program.evaluate(record, s, t, scratch);
  return spanNormal(spans.program, record, s, t, scratch);
}
