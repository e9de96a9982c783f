// S = the bicubic patch with the twins inside + the sum over the corners of W (inner point - twin).
// W = K h m, where a and b are the distances from that corner, K = 9 b (1 - b)², h = u (1 - u), and m = h / (a + b).
// The four lanes of each vector are the four corners.
const SIGN_U = vec4f(1, -1, 1, -1);
const SIGN_V = vec4f(1, 1, -1, -1);
// It gives a corner itself the limit along the diagonal. It is a floor and not a term, which reordering could round away.
const NUDGE = 1e-18;

var<private> twinGaps: mat4x3f;
// For the current row: b, and K with its derivatives by v.
var<private> rowB: vec4f;
var<private> rowK: mat3x4f;

fn selectSpan(at: u32) {
  selectNet(at);
  twinGaps = mat4x3f(records[at + 17].xyz, records[at + 18].xyz, records[at + 19].xyz, records[at + 20].xyz);
}

fn selectRow(v: f32) {
  selectNetRow(v);
  let b = max(vec2f(v, 1 - v), vec2f(NUDGE));
  rowB = b.xxyy;
  rowK = mat3x4f((9 * b * b.yx * b.yx).xxyy, (vec2f(9, -9) * b.yx * (b.yx - 2 * b)).xxyy, (54 * b - 36).xxyy);
}

fn evaluate(u: f32) -> Jet {
  let a = max(vec2f(u, 1 - u), vec2f(NUDGE));
  let h = a.x * a.y;
  let hu = a.y - a.x;
  let m = h / (a.xyxy + rowB);
  let km = rowK[0] * m;
  let lean = hu - SIGN_U * m;
  let rise = rowK[1] * h - SIGN_V * km;
  // 2 K / (a + b), which is bounded.
  let share = 2 * rowK[0] / (a.xyxy + rowB);
  let net = netJet(u);
  return Jet(
    net.s.xyz + twinGaps * (km * h),
    net.u.xyz + twinGaps * (km * (hu + lean)),
    net.v.xyz + twinGaps * (m * rise),
    net.uu.xyz + twinGaps * (share * lean * lean - 4 * km),
    net.uv.xyz + twinGaps * (m * (rowK[1] * (hu + lean) - SIGN_V * share * lean)),
    net.vv.xyz + twinGaps * (m * (rowK[2] * h + m * (share - 2 * SIGN_V * rowK[1]))),
  );
}

// With x = 1 - a and y = 1 - b, the terms of Wuu / 18 y², Wuv / 9 x y and Wvv / 18 x² that add, then those that subtract.
fn blendTerms(a: vec4f, b: vec4f, p: vec4f, x: vec4f, y: vec4f, q: vec4f) -> array<mat3x4f, 2> {
  let g = a * a * b / max(a + b, vec4f(1e-20));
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
  let p0 = a0 / max(a0 + b1, vec4f(1e-20));
  let p1 = a1 / max(a1 + b0, vec4f(1e-20));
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
