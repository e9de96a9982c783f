// How badly a filled face folds or bends, from samples of its patches, and the gradient of that score in the fill.
// This is the inner loop of the fold repair, so it works on flat arrays, and finds the gradient in one backward pass.
import { bernsteinJets } from '../../math/bernstein.js';
import { blendWeight, INNER_POINTS } from '../../patches/gregory.js';
import { FILL_POINTS, FILL_SIZE } from './fill.js';

export interface Score {
  /** The greatest mismatch of two area vectors that should be alike: 0 if they are equal, above 1 if they oppose. */
  mismatch: number;
  /** The least area vector along the blended corner normals, as a share of the mean. Negative in a fold. */
  jacobian: number;
  /** An estimate of the integral of k1² + k2². */
  bending: number;
  energy: number;
}

export const failsAt = ({ mismatch, jacobian, energy }: Score, limit: number): boolean =>
  mismatch > limit || jacobian < 0 || !Number.isFinite(energy);

/** The samples of a patch: `weights` gives S, Su du and Sv dv at each from the 20 points. */
interface Grid {
  cells: number;
  weights: Float64Array;
  u: number[];
  v: number[];
  /** Evens out the area vectors of a patch that is collapsed at u = 0. */
  stretch: number[];
}

function newGrid(cells: number, collapsed: boolean): Grid {
  const count = (cells + 1) ** 2;
  const start = collapsed ? 0.01 : 0;
  const [du, dv] = [(1 - start) / cells, 1 / cells];
  const u = Array.from({ length: count }, (_, at) => Math.min(1, start + (at % (cells + 1)) * du));
  const v = Array.from({ length: count }, (_, at) => Math.floor(at / (cells + 1)) * dv);
  const weights = new Float64Array(60 * count);
  const [bu, bv, blend] = [new Float64Array(12), new Float64Array(12), new Float64Array(6)];
  for (let at = 0; at < count; at++) {
    const row = weights.subarray(60 * at, 60 * at + 60);
    bernsteinJets(3, u[at], bu);
    bernsteinJets(3, v[at], bv);
    for (let point = 0; point < 16; point++) {
      const [i, j] = [3 * (point & 3), 3 * (point >> 2)];
      row.set([bu[i] * bv[j], bu[i + 1] * bv[j] * du, bu[i] * bv[j + 1] * dv], 3 * point);
    }
    INNER_POINTS.forEach((point, corner) => {
      blendWeight(corner, u[at], v[at], blend);
      [blend[0], blend[1] * du, blend[2] * dv].forEach((share, term) => {
        row[48 + 3 * corner + term] = row[3 * point + term] - share;
        row[3 * point + term] = share;
      });
    });
  }
  return { cells, weights, u, v, stretch: u.map((at) => (collapsed ? 1 / at : 1)) };
}

const GRIDS = { quad: newGrid(8, false), needle: newGrid(8, true), part: newGrid(4, false) };

const samples = (): Float64Array => new Float64Array(3 * 81);
const [position, alongU, alongV, area, normal] = [samples(), samples(), samples(), samples(), samples()];
const [byPosition, byArea, byNormal] = [samples(), samples(), samples()];
const [size, bySize, straight] = [new Float64Array(81), new Float64Array(81), new Uint8Array(81)];
const local = new Float64Array(FILL_POINTS);

/** Scores a face. With `gradient`, also sets that to the derivative of the energy in each number of `fill`. */
export function scoreFill(fill: Float64Array, isNeedle: boolean, gradient?: Float64Array): Score {
  const patches = fill.length / FILL_SIZE;
  const grid = patches > 1 ? GRIDS.part : isNeedle ? GRIDS.needle : GRIDS.quad;
  const score = { mismatch: 0, jacobian: Infinity, bending: 0, energy: 0 };
  const visit = (patch: number, into: Score, patchGradient?: Float64Array): void => {
    const one = fill.subarray(patch * FILL_SIZE, (patch + 1) * FILL_SIZE);
    if (!patchGradient || patches > 1) sample(one, grid);
    penaliseMismatches(grid, into);
    penaliseJacobians(one, grid, into, patchGradient);
    addBending(grid, into, patchGradient ? 1.5 / (5 + score.bending) : 0);
    if (patchGradient) pullBack(grid, patchGradient);
  };
  for (let patch = 0; patch < patches; patch++) visit(patch, score);
  score.energy += 1.5 * Math.log(5 + score.bending);
  gradient?.fill(0);
  for (let patch = 0; gradient && patch < patches; patch++) {
    for (const adjoint of [byPosition, byArea, byNormal, bySize]) adjoint.fill(0);
    visit(patch, { ...score }, gradient.subarray(patch * FILL_SIZE, (patch + 1) * FILL_SIZE));
  }
  return score;
}

/** The four corners of the grid, each with its neighbours in u and in v. */
function gridCorners(cells: number): number[][] {
  const [width, last] = [cells + 1, (cells + 1) ** 2 - 1];
  return [
    [0, 1, width],
    [cells, cells - 1, cells + width],
    [last - cells, last - cells + 1, last - cells - width],
    [last, last - 1, last - width],
  ];
}

function sample(fill: Float64Array, { cells, weights, u }: Grid): void {
  for (let i = 0; i < FILL_POINTS; i++) local[i] = fill[i] - fill[i % 3];
  let total = 0;
  for (let at = 0, w = 0; at < 3 * u.length; at += 3) {
    let [x, y, z, ux, uy, uz, vx, vy, vz] = [0, 0, 0, 0, 0, 0, 0, 0, 0];
    for (let i = 0; i < FILL_POINTS; i += 3, w += 3) {
      const px = local[i],
        py = local[i + 1],
        pz = local[i + 2];
      const s = weights[w],
        su = weights[w + 1],
        sv = weights[w + 2];
      x += s * px;
      y += s * py;
      z += s * pz;
      ux += su * px;
      uy += su * py;
      uz += su * pz;
      vx += sv * px;
      vy += sv * py;
      vz += sv * pz;
    }
    set(position, at, x, y, z);
    set(alongU, at, ux, uy, uz);
    set(alongV, at, vx, vy, vz);
    set(area, at, uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
    total += normalise(at);
  }
  // A straight corner has no area vector of its own.
  for (const [corner, a, b] of gridCorners(cells)) {
    straight[corner] = Number(size[corner] < (1e-6 * total) / u.length);
    if (!straight[corner]) continue;
    for (let k = 0; k < 3; k++) area[3 * corner + k] = (area[3 * a + k] + area[3 * b + k]) / 2;
    normalise(3 * corner);
  }
}

function set(vectors: Float64Array, at: number, x: number, y: number, z: number): void {
  vectors[at] = x;
  vectors[at + 1] = y;
  vectors[at + 2] = z;
}

function accumulate(vectors: Float64Array, at: number, k: number, x: number, y: number, z: number): void {
  vectors[at] += k * x;
  vectors[at + 1] += k * y;
  vectors[at + 2] += k * z;
}

function normalise(at: number): number {
  const x = area[at],
    y = area[at + 1],
    z = area[at + 2];
  const length = Math.sqrt(x * x + y * y + z * z);
  set(normal, at, x / length, y / length, z / length);
  return (size[at / 3] = length);
}

/** The derivative of the last penalised mismatch in its second vector. */
const byOther = new Float64Array(3);

/** Penalises the mismatch of `stretch` times an area vector and (x, y, z). Returns whether there was a penalty. */
function penalise(score: Score, at: number, stretch: number, x: number, y: number, z: number): boolean {
  const ax = stretch * area[at],
    ay = stretch * area[at + 1],
    az = stretch * area[at + 2];
  const dx = ax - x,
    dy = ay - y,
    dz = az - z;
  const total = ax * ax + ay * ay + az * az + x * x + y * y + z * z;
  const q = (dx * dx + dy * dy + dz * dz) / total;
  if (q > score.mismatch) score.mismatch = q;
  if (!(q > 0.1)) return false;
  score.energy += (q - 0.1) ** 2;
  const k = (4 * (q - 0.1)) / total;
  accumulate(byArea, at, k * stretch, dx - q * ax, dy - q * ay, dz - q * az);
  set(byOther, 0, -k * (dx + q * x), -k * (dy + q * y), -k * (dz + q * z));
  return true;
}

function penaliseMismatches({ cells, stretch }: Grid, score: Score): void {
  const width = cells + 1;
  const neighbours = (a: number, b: number): void => {
    const k = stretch[b];
    if (!penalise(score, 3 * a, stretch[a], k * area[3 * b], k * area[3 * b + 1], k * area[3 * b + 2])) return;
    accumulate(byArea, 3 * b, k, byOther[0], byOther[1], byOther[2]);
  };
  const facet = (at: number, next: number, previous: number): void => {
    const ex = position[next] - position[at],
      ey = position[next + 1] - position[at + 1],
      ez = position[next + 2] - position[at + 2];
    const fx = position[previous] - position[at],
      fy = position[previous + 1] - position[at + 1],
      fz = position[previous + 2] - position[at + 2];
    if (!penalise(score, at, 1, ey * fz - ez * fy, ez * fx - ex * fz, ex * fy - ey * fx)) return;
    const gx = byOther[0],
      gy = byOther[1],
      gz = byOther[2];
    accumulate(byPosition, next, 1, fy * gz - fz * gy, fz * gx - fx * gz, fx * gy - fy * gx);
    accumulate(byPosition, previous, 1, gy * ez - gz * ey, gz * ex - gx * ez, gx * ey - gy * ex);
    accumulate(
      byPosition,
      at,
      1,
      (ey - fy) * gz - (ez - fz) * gy,
      (ez - fz) * gx - (ex - fx) * gz,
      (ex - fx) * gy - (ey - fy) * gx,
    );
  };
  for (let j = 0, at = 0; j <= cells; j++) {
    for (let i = 0; i <= cells; i++, at++) {
      if (i < cells) neighbours(at, at + 1);
      if (j < cells) neighbours(at, at + width);
      if (i % cells === 0 && j % cells === 0 && straight[at]) continue;
      if (i < cells && j < cells) facet(3 * at, 3 * (at + 1), 3 * (at + width));
      if (i > 0 && j < cells) facet(3 * at, 3 * (at + width), 3 * (at - 1));
      if (i > 0 && j > 0) facet(3 * at, 3 * (at - 1), 3 * (at - width));
      if (i < cells && j > 0) facet(3 * at, 3 * (at - width), 3 * (at + 1));
    }
  }
}

function penaliseJacobians(fill: Float64Array, { u, v, stretch }: Grid, score: Score, gradient?: Float64Array): void {
  let meanSize = 0;
  for (let at = 0; at < u.length; at++) meanSize += (stretch[at] * size[at]) / u.length;
  let byMean = 0;
  for (let at = 0; at < u.length; at++) {
    const a = (1 - u[at]) * (1 - v[at]),
      b = u[at] * (1 - v[at]),
      c = u[at] * v[at],
      d = (1 - u[at]) * v[at];
    const x = a * fill[60] + b * fill[63] + c * fill[66] + d * fill[69];
    const y = a * fill[61] + b * fill[64] + c * fill[67] + d * fill[70];
    const z = a * fill[62] + b * fill[65] + c * fill[68] + d * fill[71];
    const square = x * x + y * y + z * z;
    const along = area[3 * at] * x + area[3 * at + 1] * y + area[3 * at + 2] * z;
    const factor = stretch[at] / (meanSize * Math.sqrt(square));
    const jacobian = along * factor;
    if (jacobian < score.jacobian) score.jacobian = jacobian;
    if (jacobian >= 0.3) continue;
    score.energy += 5 * (0.3 - jacobian) ** 2;
    if (!gradient) continue;
    const slope = -10 * (0.3 - jacobian);
    byMean -= (slope * jacobian) / meanSize;
    accumulate(byArea, 3 * at, slope * factor, x, y, z);
    [a, b, c, d].forEach((share, corner) => {
      accumulate(gradient, 60 + 3 * corner, share * slope * factor, area[3 * at], area[3 * at + 1], area[3 * at + 2]);
      accumulate(gradient, 60 + 3 * corner, (-share * slope * jacobian) / square, x, y, z);
    });
  }
  for (let at = 0; gradient && at < u.length; at++) bySize[at] += (byMean * stretch[at]) / u.length;
}

/** d and e are a cell's diagonals, f and g the change of the normal along them. `slope` is dE / dW, or 0. */
function addBending({ cells }: Grid, score: Score, slope: number): void {
  const width = cells + 1;
  for (let cell = 0; cell < cells * cells; cell++) {
    const first = cell + Math.floor(cell / cells);
    const p = 3 * first,
      q = p + 3,
      r = q + 3 * width,
      s = r - 3;
    let [dd, de, ee, ff, fg, gg] = [0, 0, 0, 0, 0, 0];
    for (let k = 0; k < 3; k++) {
      const d = position[r + k] - position[p + k],
        e = position[s + k] - position[q + k];
      const f = normal[r + k] - normal[p + k],
        g = normal[s + k] - normal[q + k];
      dd += d * d;
      de += d * e;
      ee += e * e;
      ff += f * f;
      fg += f * g;
      gg += g * g;
    }
    const total = size[first] + size[first + 1] + size[first + width] + size[first + width + 1];
    const bending = (ee * ff - 2 * de * fg + dd * gg) / total;
    score.bending += bending;
    if (slope === 0) continue;
    const factor = (2 * slope) / total;
    for (let k = 0; k < 3; k++) {
      const d = position[r + k] - position[p + k],
        e = position[s + k] - position[q + k];
      const f = normal[r + k] - normal[p + k],
        g = normal[s + k] - normal[q + k];
      spread(byPosition, r + k, p + k, factor * (gg * d - fg * e));
      spread(byPosition, s + k, q + k, factor * (ff * e - fg * d));
      spread(byNormal, r + k, p + k, factor * (ee * f - de * g));
      spread(byNormal, s + k, q + k, factor * (dd * g - de * f));
    }
    for (let k = 0; k < 4; k++) bySize[first + (k & 1) + (k >> 1) * width] -= (slope * bending) / total;
  }
}

function spread(adjoint: Float64Array, plus: number, minus: number, amount: number): void {
  adjoint[plus] += amount;
  adjoint[minus] -= amount;
}

/** Carries the derivatives in the samples back to the 20 points. */
function pullBack({ cells, weights, u }: Grid, gradient: Float64Array): void {
  for (let i = 0, at = 0; i < u.length; i++, at += 3) {
    const along = byNormal[at] * normal[at] + byNormal[at + 1] * normal[at + 1] + byNormal[at + 2] * normal[at + 2];
    accumulate(byArea, at, 1 / size[i], byNormal[at], byNormal[at + 1], byNormal[at + 2]);
    accumulate(byArea, at, bySize[i] - along / size[i], normal[at], normal[at + 1], normal[at + 2]);
  }
  for (const [corner, a, b] of gridCorners(cells)) {
    for (let k = 0; straight[corner] && k < 3; k++) {
      const half = byArea[3 * corner + k] / 2;
      spread(byArea, 3 * a + k, 3 * corner + k, half);
      spread(byArea, 3 * b + k, 3 * corner + k, half);
    }
  }
  for (let at = 0, w = 0; at < 3 * u.length; at += 3) {
    const gx = byArea[at],
      gy = byArea[at + 1],
      gz = byArea[at + 2];
    const ux = alongV[at + 1] * gz - alongV[at + 2] * gy,
      uy = alongV[at + 2] * gx - alongV[at] * gz,
      uz = alongV[at] * gy - alongV[at + 1] * gx;
    const vx = gy * alongU[at + 2] - gz * alongU[at + 1],
      vy = gz * alongU[at] - gx * alongU[at + 2],
      vz = gx * alongU[at + 1] - gy * alongU[at];
    const x = byPosition[at],
      y = byPosition[at + 1],
      z = byPosition[at + 2];
    for (let i = 0; i < FILL_POINTS; i += 3, w += 3) {
      const s = weights[w],
        su = weights[w + 1],
        sv = weights[w + 2];
      gradient[i] += s * x + su * ux + sv * vx;
      gradient[i + 1] += s * y + su * uy + sv * vy;
      gradient[i + 2] += s * z + su * uz + sv * vz;
    }
  }
}
