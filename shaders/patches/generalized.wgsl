// A span of a generalized spline. Its B-splines are power series, since a GPU's sin and cos are too coarse, and come
// four to a vector. src/patches/generalized-program.ts describes the record.
const SIDE = 4 * GROUPS;

var<private> netAt: u32;
var<private> seriesAt: vec2u;
var<private> termCounts: vec2u;
// For each group, its four columns of the net summed along v: their values, and their two derivatives.
var<private> row: array<mat4x4f, GROUPS>;
var<private> rowV: array<mat4x4f, GROUPS>;
var<private> rowVV: array<mat4x4f, GROUPS>;

fn selectSpan(at: u32) {
  let counts = vec4u(records[at + 1]);
  netAt = at + 2;
  seriesAt = netAt + SIDE * SIDE + vec2u(0, GROUPS * counts.x);
  termCounts = counts.zw;
}

// Four B-splines and their first and second derivatives, a column each, by Horner's rule.
fn seriesJets(at: u32, terms: u32, x: f32) -> mat3x4f {
  let t = 2 * x - 1;
  var value = records[at + GROUPS * (terms - 1)];
  var slope = vec4f(0);
  var bend = vec4f(0);
  for (var n = terms - 1; n > 0; n--) {
    bend = bend * t + slope;
    slope = slope * t + value;
    value = value * t + records[at + GROUPS * (n - 1)];
  }
  return mat3x4f(value, 2 * slope, 8 * bend);
}

fn selectRow(v: f32) {
  var columns: array<mat3x4f, SIDE>;
  for (var g = 0u; g < GROUPS; g++) {
    let basis = seriesJets(seriesAt.y + g, termCounts.y, v);
    for (var i = 0u; i < SIDE; i++) { columns[i] += fourRecords(netAt + SIDE * i + 4 * g) * basis; }
  }
  for (var g = 0u; g < GROUPS; g++) {
    let a = columns[4 * g];
    let b = columns[4 * g + 1];
    let c = columns[4 * g + 2];
    let d = columns[4 * g + 3];
    row[g] = mat4x4f(a[0], b[0], c[0], d[0]);
    rowV[g] = mat4x4f(a[1], b[1], c[1], d[1]);
    rowVV[g] = mat4x4f(a[2], b[2], c[2], d[2]);
  }
}

fn evaluate(u: f32) -> Jet {
  var s = mat3x4f();
  var sv = mat3x4f();
  var svv = vec4f(0);
  for (var g = 0u; g < GROUPS; g++) {
    let basis = seriesJets(seriesAt.x + g, termCounts.x, u);
    s += row[g] * basis;
    sv += rowV[g] * basis;
    svv += rowVV[g] * basis[0];
  }
  return Jet(s[0].xyz, s[1].xyz, sv[0].xyz, s[2].xyz, sv[1].xyz, svv.xyz);
}
