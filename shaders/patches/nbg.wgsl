// S = Su + Sv - Sc + wedges. src/patches/nbg-program.ts gives the layout of a record.
const BASE = 2u;
const BLEND = 18u;
const RIBBONS = 34u;
const WEDGE_SIZE = 9u;

// A cubic across the patch whose four points move along it: the points, and their first and second derivatives.
alias Loft = array<mat4x4f, 3>;

var<private> spanAt: u32;
var<private> spanRect: vec4f;
var<private> ribbonAt: vec4u;
var<private> wedgesAt: u32;
var<private> wedgeCount: u32;
var<private> rowV: f32;
var<private> rowBasis: mat3x4f;
var<private> loftAlongV: Loft;
var<private> baseRow: Loft;
var<private> lowerBlend: Loft;
var<private> upperBlend: Loft;

fn ribbonEnd(at: u32) -> u32 { return at + 3 + 2 * u32(records[at].z); }

fn selectSpan(at: u32) {
  spanAt = at;
  spanRect = records[at + 1];
  ribbonAt.x = at + RIBBONS;
  ribbonAt.y = ribbonEnd(ribbonAt.x);
  ribbonAt.z = ribbonEnd(ribbonAt.y);
  ribbonAt.w = ribbonEnd(ribbonAt.z);
  wedgesAt = ribbonEnd(ribbonAt.w);
  wedgeCount = u32(records[at].w);
}

// A curve's jet divided by the w of another's.
fn overWeight(x: mat3x4f, h: mat3x4f) -> mat3x4f {
  let over = 1 / h[0].w;
  let value = x[0] * over;
  let slope = (x[1] - value * h[1].w) * over;
  return mat3x4f(value, slope, (x[2] - value * h[2].w - 2 * slope * h[1].w) * over);
}

// The jets of the point and of the cross derivative, from those of a homogeneous curve h and its cross vector g.
fn projectRibbon(h: mat3x4f, g: mat3x4f) -> array<mat3x4f, 2> {
  let c = overWeight(h, h);
  let cw = mat3x4f(c[0] * g[0].w, c[1] * g[0].w + c[0] * g[1].w, c[2] * g[0].w + 2 * c[1] * g[1].w + c[0] * g[2].w);
  return array(c, overWeight(g - cw, h));
}

// The jets of a ribbon's outer and inner row.
fn ribbonRows(at: u32, t: f32) -> array<mat3x4f, 2> {
  let head = records[at];
  let degree = u32(head.z);
  let local = (t - head.x) * head.y;
  let speeds = mat3x3f(1, 0, 0, 0, head.y, 0, 0, 0, head.y * head.y);
  var ribbon = array(curveJet(at + 1, 1, degree, local) * speeds, curveJet(at + 2 + degree, 1, degree, local) * speeds);
  if (!FORM_H) { ribbon = projectRibbon(ribbon[0], ribbon[1]); }
  return array(ribbon[0], ribbon[0] + ribbon[1] * (1.0 / 3));
}

fn loftBetween(ribbons: vec2u, t: f32) -> Loft {
  let a = ribbonRows(ribbons.x, t);
  let b = ribbonRows(ribbons.y, t);
  return Loft(
    mat4x4f(a[0][0], a[1][0], b[1][0], b[0][0]),
    mat4x4f(a[0][1], a[1][1], b[1][1], b[0][1]),
    mat4x4f(a[0][2], a[1][2], b[1][2], b[0][2]),
  );
}

// The jet of a loft that runs along v, where `b` is the basis in u.
fn loftJet(loft: Loft, b: mat3x4f) -> HomogeneousJet {
  return HomogeneousJet(loft[0] * b[0], loft[0] * b[1], loft[1] * b[0], loft[0] * b[2], loft[1] * b[1], loft[2] * b[0]);
}

// What rows j and j + 1 of the net at `at` add to the current row.
fn halfNet(at: u32, j: u32) -> Loft {
  let a = fourRecords(spanAt + at + 4 * j);
  let b = fourRecords(spanAt + at + 4 * j + 4);
  let w = transpose(rowBasis);
  return Loft(a * w[j].x + b * w[j + 1].x, a * w[j].y + b * w[j + 1].y, a * w[j].z + b * w[j + 1].z);
}

fn selectRow(t: f32) {
  rowV = spanRect.y + t * spanRect.w;
  rowBasis = cubicBasis(rowV);
  loftAlongV = loftBetween(ribbonAt.zw, rowV);
  let lower = halfNet(BASE, 0);
  let upper = halfNet(BASE, 2);
  baseRow = Loft(lower[0] + upper[0], lower[1] + upper[1], lower[2] + upper[2]);
  lowerBlend = halfNet(BLEND, 0);
  upperBlend = halfNet(BLEND, 2);
}

// sum + f g, for a scalar f with the value and first derivatives `f`, and the second derivatives `ff`.
fn addProduct(sum: HomogeneousJet, f: vec3f, ff: vec3f, g: HomogeneousJet) -> HomogeneousJet {
  return HomogeneousJet(
    sum.s + f.x * g.s,
    sum.u + f.y * g.s + f.x * g.u,
    sum.v + f.z * g.s + f.x * g.v,
    sum.uu + ff.x * g.s + 2 * f.y * g.u + f.x * g.uu,
    sum.uv + ff.y * g.s + f.y * g.v + f.z * g.u + f.x * g.uv,
    sum.vv + ff.z * g.s + 2 * f.z * g.v + f.x * g.vv,
  );
}

// Adds a corner's 2 x 2 block of the blend, times s² / (s² + t²), where s and t are the distances from that corner.
fn addCorner(sum: HomogeneousJet, half: Loft, basis: mat3x4f, columns: vec4f, s: f32, t: f32) -> HomogeneousJet {
  let r = s * s + t * t;
  let over = select(1 / max(r, 1e-18), 0.0, r < 1e-18);
  let p = select(s * s * over, 0.5, r < 1e-18);
  let q = 1 - p;
  let f = vec3f(p, 2 * s * q * over, -2 * t * p * over);
  let ff = 2 * over * vec3f(q * (q - 3 * p), 2 * s * t * over * (p - q), p * (3 * q - p));
  return addProduct(sum, f, ff, loftJet(half, mat3x4f(basis[0] * columns, basis[1] * columns, basis[2] * columns)));
}

fn swapAxes(j: HomogeneousJet) -> HomogeneousJet { return HomogeneousJet(j.s, j.v, j.u, j.vv, j.uv, j.uu); }

// Cancels the jump of the derivative at a seam, within a lens that meets the boundary in two points.
fn addWedge(sum: HomogeneousJet, at: u32, u: f32) -> HomogeneousJet {
  let head = records[at];
  let alongU = head.x == 0;
  let offset = abs(select(rowV, u, alongU) - head.y);
  let across = select(u, rowV, alongU);
  let d = 4 * head.z * across * (1 - across);
  if (offset >= d) { return sum; }
  let d1 = 4 * head.z * (1 - 2 * across);
  let basis = cubicBasis(across);
  let jump = projectRibbon(fourRecords(at + 1) * basis, fourRecords(at + 5) * basis)[1];
  let z = offset / d;
  let m = 1 - z;
  let byWidth = m * m * (1 + 2 * z) / 6;
  let f = vec3f(d * m * m * m / 6, -head.w * m * m / 2, byWidth * d1);
  let ff = vec3f(m / d, -head.w * m * z * d1 / d, m * z * z * d1 * d1 / d - 8 * head.z * byWidth);
  let g = HomogeneousJet(jump[0], vec4f(0), jump[1], vec4f(0), vec4f(0), jump[2]);
  if (alongU) { return addProduct(sum, f, ff, g); }
  return addProduct(sum, f.xzy, ff.zyx, swapAxes(g));
}

fn plusJet(a: Jet, b: Jet, k: f32) -> Jet {
  return Jet(a.s + k * b.s, a.u + k * b.u, a.v + k * b.v, a.uu + k * b.uu, a.uv + k * b.uv, a.vv + k * b.vv);
}

fn dropWeight(h: HomogeneousJet) -> Jet { return Jet(h.s.xyz, h.u.xyz, h.v.xyz, h.uu.xyz, h.uv.xyz, h.vv.xyz); }

fn surfaceOf(h: HomogeneousJet) -> Jet {
  if (FORM_H) { return projectJet(h); }
  return dropWeight(h);
}

fn evaluate(s: f32) -> Jet {
  let u = spanRect.x + s * spanRect.z;
  let basis = cubicBasis(u);
  var overlap = loftJet(baseRow, basis);
  overlap = addCorner(overlap, lowerBlend, basis, vec4f(1, 1, 0, 0), u, rowV);
  overlap = addCorner(overlap, lowerBlend, basis, vec4f(0, 0, 1, 1), u - 1, rowV);
  overlap = addCorner(overlap, upperBlend, basis, vec4f(1, 1, 0, 0), u, rowV - 1);
  overlap = addCorner(overlap, upperBlend, basis, vec4f(0, 0, 1, 1), u - 1, rowV - 1);
  var wedges = HomogeneousJet();
  for (var k = 0u; k < wedgeCount; k++) { wedges = addWedge(wedges, wedgesAt + k * WEDGE_SIZE, u); }
  let lofts = plusJet(surfaceOf(swapAxes(loftJet(loftBetween(ribbonAt.xy, u), rowBasis))), surfaceOf(loftJet(loftAlongV, basis)), 1);
  return scaleJet(plusJet(plusJet(lofts, surfaceOf(overlap), -1), dropWeight(wedges), 1), spanRect.zw);
}
