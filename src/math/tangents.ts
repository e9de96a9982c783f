// A point of a rational surface and its two tangents, for searches: second derivatives would double their cost.
import { bernsteinJets } from './bernstein.js';

const alongX = new Float64Array(3 * 32);
const alongY = new Float64Array(3 * 32);
const sums = new Float64Array(12);

/** Writes S, Sx and Sy of a Bézier net of homogeneous points, in rows along x. */
export function netTangents(net: Float64Array, p: number, q: number, x: number, y: number, out: Float64Array): void {
  bernsteinJets(p, x, alongX);
  bernsteinJets(q, y, alongY);
  for (let k = 0; k < 4; k++) {
    let s = 0;
    let sx = 0;
    let sy = 0;
    for (let j = 0, from = k; j <= q; j++) {
      let row = 0;
      let rowX = 0;
      for (let i = 0; i <= p; i++, from += 4) {
        row += alongX[3 * i] * net[from];
        rowX += alongX[3 * i + 1] * net[from];
      }
      s += alongY[3 * j] * row;
      sx += alongY[3 * j] * rowX;
      sy += alongY[3 * j + 1] * row;
    }
    sums[k] = s;
    sums[4 + k] = sx;
    sums[8 + k] = sy;
  }
  projectTangents(sums, out);
}

/** The same from the homogeneous point and its two derivatives, by the quotient rule. */
export function projectTangents(h: Float64Array, out: Float64Array): void {
  const over = 1 / h[3];
  for (let k = 0; k < 3; k++) {
    const s = (out[k] = h[k] * over);
    out[3 + k] = (h[4 + k] - s * h[7]) * over;
    out[6 + k] = (h[8 + k] - s * h[11]) * over;
  }
}
