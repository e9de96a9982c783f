// S = the bicubic patch with the twins inside + the sum over the corners of W (inner point - twin).
// W = f(a) f(b) p, where a and b are the distances from that corner, f(t) = 3 t (1 - t)², and p = a / (a + b).
// The four lanes of each vector are the four corners.
const SIGN_U = vec4f(1, -1, 1, -1);
const SIGN_V = vec4f(1, 1, -1, -1);

var<private> twinGaps: mat4x3f;
// For the current row: b, 3 (1 - b)², f(b) and its derivatives by v, and the gaps times f(b).
var<private> rowB: vec4f;
var<private> rowSquares: vec4f;
var<private> rowF: mat3x4f;
var<private> rowGaps: mat4x3f;

fn selectSpan(at: u32) {
  selectNet(at);
  twinGaps = mat4x3f(records[at + 17].xyz, records[at + 18].xyz, records[at + 19].xyz, records[at + 20].xyz);
}

fn selectRow(v: f32) {
  selectNetRow(v);
  let basis = cubicBasis(v);
  // The nudge makes p = 1/2 at the corner itself, which is its limit along the diagonal.
  rowB = vec2f(v, 1 - v).xxyy + 1e-18;
  rowSquares = 3 * rowB.zzxx * rowB.zzxx;
  rowF = mat3x4f(basis[0].yyzz, basis[1].yyzz, basis[2].yyzz);
  rowGaps = mat4x3f(twinGaps[0] * basis[0].y, twinGaps[1] * basis[0].y, twinGaps[2] * basis[0].z, twinGaps[3] * basis[0].z);
}

fn evaluate(u: f32) -> Jet {
  let basis = cubicBasis(u);
  let f = mat3x4f(basis[0].yzyz, basis[1].yzyz, basis[2].yzyz);
  let a = (vec2f(u, 1 - u) + 1e-18).xyxy;
  let over = 1 / (a + rowB);
  let p = a * over;
  let q = rowB * over;
  // f(a) / (a + b) and f(b) / (a + b), in forms that hold at the corner too.
  let shareA = 3 * a.yxyx * a.yxyx * p;
  let shareB = rowSquares * q;
  let g = f[0] * p;
  let gu = f[1] * p + SIGN_U * shareA * q;
  let slope = rowF[1] - SIGN_V * shareB;
  let h = netJet(u);
  return Jet(
    h.s.xyz + rowGaps * g,
    h.u.xyz + rowGaps * gu,
    h.v.xyz + twinGaps * (g * slope),
    h.uu.xyz + twinGaps * (rowF[0] * f[2] * p + 2 * shareB * q * (SIGN_U * f[1] - shareA)),
    h.uv.xyz + twinGaps * (rowF[1] * gu + SIGN_V * shareB * (SIGN_U * shareA * (p - q) - f[1] * p)),
    h.vv.xyz + twinGaps * (g * rowF[2] - 2 * SIGN_V * shareA * p * slope),
  );
}

// With x = 1 - a and y = 1 - b, the terms of Wuu / 18 y², Wuv / 9 x y and Wvv / 18 x² that add, then those that subtract.
fn blendTerms(a: vec4f, b: vec4f, p: vec4f, x: vec4f, y: vec4f, q: vec4f) -> array<mat3x4f, 2> {
  let g = a * a * b / (a + b + 1e-20);
  let xga = x * b * p * (2 - p);
  let ygb = y * a * p * p;
  return array(
    mat3x4f(x * x * q * q * q + g, x * y * p * p * (3 - 2 * p) + 4 * g, g),
    mat3x4f(2 * xga, 2 * (xga + ygb), y * y * p * p * p + 2 * ygb),
  );
}

// The range of `gaps` times a weight that is the product of a factor from near to far and one from low to high.
fn blendRange(gaps: mat4x3f, near: vec4f, far: vec4f, low: vec4f, high: vec4f) -> Interval {
  let bottom = min(min(near * low, far * low), min(near * high, far * high));
  let top = max(max(near * low, far * low), max(near * high, far * high));
  let sizes = mat4x3f(abs(gaps[0]), abs(gaps[1]), abs(gaps[2]), abs(gaps[3]));
  return Interval(vec4f(gaps * (top + bottom), 0), vec4f(sizes * (top - bottom), 0)) * 0.5;
}

// Each term of the blend rises with all its arguments, so its ends are at theirs. On a side the blend is zero.
fn bound(cell: vec4f, axes: mat3x3f) -> mat3x3f {
  let a0 = vec2f(cell.x, 1 - cell.z).xyxy;
  let a1 = vec2f(cell.z, 1 - cell.x).xyxy;
  let b0 = vec2f(cell.y, 1 - cell.w).xxyy;
  let b1 = vec2f(cell.w, 1 - cell.y).xxyy;
  let x0 = 1 - a1;
  let x1 = 1 - a0;
  let y0 = 1 - b1;
  let y1 = 1 - b0;
  let p0 = a0 / (a0 + b1 + 1e-20);
  let p1 = a1 / (a1 + b0 + 1e-20);
  let least = blendTerms(a0, b0, p0, x0, y0, 1 - p1);
  let most = blendTerms(a1, b1, p1, x1, y1, 1 - p0);
  let low = least[0] - most[1];
  let high = most[0] - least[1];
  let isSide = any((cell.xy == vec2f(1)) | (cell.zw == vec2f(0)));
  let gaps = transpose(axes) * twinGaps * f32(!isSide);
  let twist = 9 * SIGN_U * SIGN_V;
  var jet = encloseNet(cell, axes, Jet());
  jet[3] += blendRange(gaps, 18 * y0 * y0, 18 * y1 * y1, low[0], high[0]);
  jet[4] += blendRange(gaps, twist * x0 * y0, twist * x1 * y1, low[1], high[1]);
  jet[5] += blendRange(gaps, 18 * x0 * x0, 18 * x1 * x1, low[2], high[2]);
  return polynomialBends(jet);
}
