import { bernsteinJets, MAX_DEGREE } from '../../math/bernstein.js';

const alongX = new Float64Array(3 * (MAX_DEGREE + 7));
const alongY = new Float64Array(3 * (MAX_DEGREE + 7));
const sums = new Float64Array(12);

/** S, Sx and Sy of a net of homogeneous points. Trimming needs no second derivatives, which would double the cost. */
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
  const over = 1 / sums[3];
  for (let k = 0; k < 3; k++) {
    const s = (out[k] = sums[k] * over);
    out[3 + k] = (sums[4 + k] - s * sums[7]) * over;
    out[6 + k] = (sums[8 + k] - s * sums[11]) * over;
  }
}
