// A sector of an n-sided face. ribbon-program.ts gives the record's layout; a blend supplies `blendRibbons` and `bubbleOf`.
const RIBBON_CURVE = 0u;
const RIBBON_CROSS = 1u;
const RIBBON_BEND = 2u;

// A number with its derivatives by the sector's (a, b): `dd` is by aa, ab and bb.
struct Scalar { s: f32, d: vec2f, dd: vec3f }
const SCALAR_ONE = Scalar(1, vec2f(), vec3f());

var<private> spanAt: u32;
var<private> sideCount: u32;
var<private> spanRect: vec4f;
var<private> sectorPlace: vec2f;

fn selectSpan(at: u32) {
  spanAt = at;
  sideCount = u32(records[at].w);
  spanRect = records[at + 1];
}

fn selectRow(v: f32) { sectorPlace.y = mix(spanRect.y, spanRect.w, v); }

fn scalarPlus(f: Scalar, g: Scalar) -> Scalar { return Scalar(f.s + g.s, f.d + g.d, f.dd + g.dd); }

// c + k f
fn scalarLinear(c: f32, k: f32, f: Scalar) -> Scalar { return Scalar(c + k * f.s, k * f.d, k * f.dd); }

fn scalarTimes(f: Scalar, g: Scalar) -> Scalar {
  return Scalar(f.s * g.s, f.d * g.s + f.s * g.d, f.dd * g.s + f.d.xxy * g.d.xyy + f.d.xyy * g.d.xxy + f.s * g.dd);
}

fn scalarOver(f: Scalar, g: Scalar) -> Scalar {
  let r = 1 / g.s;
  let s = f.s * r;
  let d = (f.d - s * g.d) * r;
  return Scalar(s, d, (f.dd - s * g.dd - d.xxy * g.d.xyy - d.xyy * g.d.xxy) * r);
}

fn sideAt(side: u32) -> u32 { return spanAt + 4 + 8 * side; }
fn sideConstant(side: u32, index: u32) -> vec3f { return records[sideAt(side) + 2 + index].xyz; }

fn distanceTo(side: u32) -> Scalar {
  let d = records[sideAt(side)];
  let twist = d.x - d.y + d.z - d.w;
  let slope = d.yw - d.x + twist * sectorPlace.yx;
  return Scalar(d.x + sectorPlace.x * (d.y - d.x) + sectorPlace.y * slope.y, slope, vec3f(0, twist, 0));
}

// The product of the distances to all sides but the two at a corner, over that of the sides off the sector.
fn wachspress(corner: u32) -> Scalar {
  var share = SCALAR_ONE;
  if (corner > 1) { share = scalarOver(distanceTo(0), distanceTo(corner - 1)); }
  if (corner > 0 && corner + 1 < sideCount) {
    share = scalarTimes(share, scalarOver(distanceTo(sideCount - 1), distanceTo(corner)));
  }
  return share;
}

// The value and two derivatives of one of a side's splines.
fn splineJet(side: u32, which: u32, s: f32) -> mat3x3f {
  let start = spanAt + u32(records[sideAt(side) + 1][which]);
  let degree = u32(records[start].x);
  var low = 0u;
  var high = u32(records[start].y) - 1;
  while (low < high) {
    let middle = (low + high) / 2;
    if (s > records[start + 1 + middle * (degree + 3)].y) { low = middle + 1; } else { high = middle; }
  }
  let at = start + 1 + low * (degree + 3);
  let rate = records[at].z;
  let h = curveJet(at + 2, 1, degree, (s - records[at].x) * rate);
  let over = 1 / h[0].w;
  let point = h[0].xyz * over;
  let slope = (h[1].xyz - point * h[1].w) * over;
  return mat3x3f(records[at + 1].xyz + point, slope * rate, (h[2].xyz - point * h[2].w - 2 * slope * h[1].w) * (over * rate * rate));
}

// Adds a surface, whose jet `q` is by its own (u, v), to a homogeneous sum.
fn addChart(total: HomogeneousJet, w: Scalar, q: Jet, u: Scalar, v: Scalar) -> HomogeneousJet {
  let slopes = mat2x3f(q.u, q.v);
  let byA = vec2f(u.d.x, v.d.x);
  let byB = vec2f(u.d.y, v.d.y);
  let slopesByA = mat2x3f(mat2x3f(q.uu, q.uv) * byA, mat2x3f(q.uv, q.vv) * byA);
  let slopesByB = mat2x3f(mat2x3f(q.uu, q.uv) * byB, mat2x3f(q.uv, q.vv) * byB);
  let s = vec4f(q.s, 1);
  let a = vec4f(slopes * byA, 0);
  let b = vec4f(slopes * byB, 0);
  let aa = vec4f(slopesByA * byA + slopes * vec2f(u.dd.x, v.dd.x), 0);
  let ab = vec4f(slopesByA * byB + slopes * vec2f(u.dd.y, v.dd.y), 0);
  let bb = vec4f(slopesByB * byB + slopes * vec2f(u.dd.z, v.dd.z), 0);
  return HomogeneousJet(
    total.s + w.s * s,
    total.u + w.d.x * s + w.s * a,
    total.v + w.d.y * s + w.s * b,
    total.uu + w.dd.x * s + 2 * w.d.x * a + w.s * aa,
    total.uv + w.dd.y * s + w.d.x * b + w.d.y * a + w.s * ab,
    total.vv + w.dd.z * s + 2 * w.d.y * b + w.s * bb,
  );
}

fn evaluate(u: f32) -> Jet {
  sectorPlace.x = mix(spanRect.x, spanRect.z, u);
  let j = projectJet(blendRibbons());
  var product = SCALAR_ONE;
  for (var side = 0u; side < sideCount; side++) { product = scalarTimes(product, distanceTo(side)); }
  let f = bubbleOf(product);
  let lift = records[spanAt + 2].xyz;
  return scaleJet(
    Jet(j.s + f.s * lift, j.u + f.d.x * lift, j.v + f.d.y * lift, j.uu + f.dd.x * lift, j.uv + f.dd.y * lift, j.vv + f.dd.z * lift),
    spanRect.zw - spanRect.xy,
  );
}
