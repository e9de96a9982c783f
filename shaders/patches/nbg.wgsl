// S = Su + Sv - Sc + wedges + lift. src/patches/nbg-program.ts gives the layout of a record.
const BASE = 2u;
const BLEND = 18u;
const LIFT = 34u;
const RIBBONS = 35u;
const WEDGE_SIZE = 9u;

// A cubic across the patch whose four points move along it: the points, and their first and second derivatives.
alias Loft = array<mat4x4f, 3>;

// A quintic ribbon in registers: its start and speed, then the halves of its curve and of its cross vector.
struct Ribbon { head: vec2f, curve: array<mat3x4f, 2>, cross: array<mat3x4f, 2> }
// Its axis, place, reach and side, and the cubics across it of the surface and of the jump.
struct Wedge { head: vec4f, rows: mat4x4f, jump: mat4x4f }

var<private> heldRibbons: array<Ribbon, 2>;
var<private> heldWedges: array<Wedge, 2>;
var<private> lift: vec3f;
var<private> rowLift: mat3x3f;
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

fn threeRecords(at: u32) -> mat3x4f { return mat3x4f(records[at], records[at + 1], records[at + 2]); }

fn readRibbon(at: u32) -> Ribbon {
  return Ribbon(records[at].xy, array(threeRecords(at + 1), threeRecords(at + 4)), array(threeRecords(at + 7), threeRecords(at + 10)));
}

// A wedge that is not there has no reach. Form E needs no rows.
fn readWedge(index: u32) -> Wedge {
  let isThere = index < wedgeCount;
  let at = select(spanAt + BASE, wedgesAt + index * WEDGE_SIZE, isThere);
  var wedge = Wedge(select(vec4f(0), records[at], isThere), mat4x4f(), fourRecords(at + 5));
  if (FORM_H) { wedge.rows = fourRecords(at + 1); }
  return wedge;
}

fn selectSpan(at: u32) {
  spanAt = at;
  spanRect = records[at + 1];
  ribbonAt.x = at + RIBBONS;
  ribbonAt.y = ribbonEnd(ribbonAt.x);
  ribbonAt.z = ribbonEnd(ribbonAt.y);
  ribbonAt.w = ribbonEnd(ribbonAt.z);
  wedgesAt = ribbonEnd(ribbonAt.w);
  wedgeCount = u32(records[at].w);
  lift = records[at + LIFT].xyz;
  if (HELD) {
    heldRibbons = array(readRibbon(ribbonAt.x), readRibbon(ribbonAt.y));
    heldWedges = array(readWedge(0), readWedge(1));
  }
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

// The same for a quintic ribbon of form E in registers.
fn heldRows(ribbon: Ribbon, u: f32) -> array<mat3x4f, 2> {
  let t = (u - ribbon.head.x) * ribbon.head.y;
  let b = cubicBasis(t)[0];
  let low = vec3f(b.x * (1 - t), mix(b.yz, b.xy, t));
  let high = vec3f(low.z, mix(b.w, b.z, t), b.w * t);
  let speed = 5 * ribbon.head.y;
  let turn = 4 * speed * ribbon.head.y;
  let lower = mat3x3f(vec3f(low.x * (1 - t), mix(low.yz, low.xy, t)), speed * (vec3f(0, low.xy) - low), turn * (b.xyz - 2 * vec3f(0, b.xy) + vec3f(0, 0, b.x)));
  let upper = mat3x3f(vec3f(mix(high.yz, high.xy, t), high.z * t), speed * (high - vec3f(high.yz, 0)), turn * (b.yzw - 2 * vec3f(b.zw, 0) + vec3f(b.w, 0, 0)));
  var rows = array(ribbon.curve[0] * lower + ribbon.curve[1] * upper, ribbon.cross[0] * lower + ribbon.cross[1] * upper);
  if (RATIONAL) { rows = projectRibbon(rows[0], rows[1]); }
  return array(rows[0], rows[0] + rows[1] * (1.0 / 3));
}

fn loftBetween(a: array<mat3x4f, 2>, b: array<mat3x4f, 2>) -> Loft {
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

fn loftAlongU(u: f32) -> Loft {
  if (HELD) { return loftBetween(heldRows(heldRibbons[0], u), heldRows(heldRibbons[1], u)); }
  return loftBetween(ribbonRows(ribbonAt.x, u), ribbonRows(ribbonAt.y, u));
}

// 16 t² (1 - t)² and its derivatives.
fn bump(t: f32) -> vec3f {
  let hump = 4 * t * (1 - t);
  return vec3f(hump * hump, 8 * hump * (1 - 2 * t), 32 - 48 * hump);
}

fn selectRow(t: f32) {
  rowV = spanRect.y + t * spanRect.w;
  rowBasis = cubicBasis(rowV);
  loftAlongV = loftBetween(ribbonRows(ribbonAt.z, rowV), ribbonRows(ribbonAt.w, rowV));
  let lower = halfNet(BASE, 0);
  let upper = halfNet(BASE, 2);
  baseRow = Loft(lower[0] + upper[0], lower[1] + upper[1], lower[2] + upper[2]);
  // Form E has no division, so the two cubics along the row are one.
  if (!FORM_H) { baseRow = Loft(baseRow[0] - loftAlongV[0], baseRow[1] - loftAlongV[1], baseRow[2] - loftAlongV[2]); }
  let height = bump(rowV);
  rowLift = mat3x3f(lift * height.x, lift * height.y, lift * height.z);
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
fn addCorner(sum: HomogeneousJet, half: Loft, basis: mat3x4f, i: u32, s: f32, t: f32) -> HomogeneousJet {
  let r = s * s + t * t;
  let over = select(1 / max(r, 1e-18), 0.0, r < 1e-18);
  let p = select(s * s * over, 0.5, r < 1e-18);
  let q = 1 - p;
  let f = vec3f(p, 2 * s * q * over, -2 * t * p * over);
  let ff = 2 * over * vec3f(q * (q - 3 * p), 2 * s * t * over * (p - q), p * (3 * q - p));
  let block = array(mat2x4f(half[0][i], half[0][i + 1]), mat2x4f(half[1][i], half[1][i + 1]), mat2x4f(half[2][i], half[2][i + 1]));
  let b = mat3x2f(basis[0][i], basis[0][i + 1], basis[1][i], basis[1][i + 1], basis[2][i], basis[2][i + 1]);
  return addProduct(sum, f, ff, HomogeneousJet(block[0] * b[0], block[0] * b[1], block[1] * b[0], block[0] * b[2], block[1] * b[1], block[2] * b[0]));
}

fn swapAxes(j: HomogeneousJet) -> HomogeneousJet { return HomogeneousJet(j.s, j.v, j.u, j.vv, j.uv, j.uu); }

// Cancels the jump of the derivative at a seam, within a lens that meets the boundary in two points.
fn addWedge(sum: Jet, wedge: Wedge, u: f32) -> Jet {
  let head = wedge.head;
  let alongU = head.x == 0;
  let offset = abs(select(rowV, u, alongU) - head.y);
  let across = select(u, rowV, alongU);
  let d = 4 * head.z * across * (1 - across);
  let d1 = 4 * head.z * (1 - 2 * across);
  let basis = cubicBasis(across);
  var jump = wedge.jump * basis;
  if (FORM_H) { jump = projectRibbon(wedge.rows * basis, jump)[1]; }
  let over = 1 / max(d, 1e-12);
  let z = select(1, offset * over, offset < d);
  let m = 1 - z;
  let byWidth = m * m * (1 + 2 * z) / 6;
  let f = vec3f(d * m * m * m / 6, -head.w * m * m / 2, byWidth * d1);
  let ff = vec3f(m * over, -head.w * m * z * d1 * over, m * z * z * d1 * d1 * over - 8 * head.z * byWidth);
  let j = mat3x3f(jump[0].xyz, jump[1].xyz, jump[2].xyz);
  let first = mat2x3f(f.y * j[0], f.z * j[0] + f.x * j[1]);
  let second = mat2x3f(ff.x * j[0], j * vec3f(ff.z, 2 * f.z, f.x));
  let pick = vec2f(f32(alongU), f32(!alongU));
  return Jet(
    sum.s + f.x * j[0], sum.u + first * pick, sum.v + first * pick.yx,
    sum.uu + second * pick, sum.uv + ff.y * j[0] + f.y * j[1], sum.vv + second * pick.yx,
  );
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
  overlap = addCorner(overlap, lowerBlend, basis, 0, u, rowV);
  overlap = addCorner(overlap, lowerBlend, basis, 2, u - 1, rowV);
  overlap = addCorner(overlap, upperBlend, basis, 0, u, rowV - 1);
  overlap = addCorner(overlap, upperBlend, basis, 2, u - 1, rowV - 1);
  var jet = plusJet(surfaceOf(swapAxes(loftJet(loftAlongU(u), rowBasis))), surfaceOf(overlap), -1);
  if (FORM_H) { jet = plusJet(jet, projectJet(loftJet(loftAlongV, basis)), 1); }
  if (HELD) { jet = addWedge(addWedge(jet, heldWedges[0], u), heldWedges[1], u); }
  if (MORE_WEDGES) {
    for (var k = select(0u, 2u, HELD); k < wedgeCount; k++) { jet = addWedge(jet, readWedge(k), u); }
  }
  let h = bump(u);
  let lifted = Jet(rowLift[0] * h.x, rowLift[0] * h.y, rowLift[1] * h.x, rowLift[0] * h.z, rowLift[1] * h.y, rowLift[2] * h.x);
  return scaleJet(plusJet(jet, lifted, 1), spanRect.zw);
}
