// A 4 x 4 net, held in registers. Each matrix is a row of points along u.
const MOST_POINTS = 4;

var<private> netAt: u32;
var<private> net: array<mat4x4f, 4>;
var<private> row: array<mat4x4f, 3>;

fn selectNet(at: u32) {
  netAt = at;
  net = array(fourRecords(at + 1), fourRecords(at + 5), fourRecords(at + 9), fourRecords(at + 13));
}

fn mixRows(weights: vec4f) -> mat4x4f {
  return net[0] * weights.x + net[1] * weights.y + net[2] * weights.z + net[3] * weights.w;
}

fn selectNetRow(v: f32) {
  let basis = cubicBasis(v);
  row = array(mixRows(basis[0]), mixRows(basis[1]), mixRows(basis[2]));
}

fn netJet(u: f32) -> HomogeneousJet {
  let b = cubicBasis(u);
  return HomogeneousJet(row[0] * b[0], row[0] * b[1], row[1] * b[0], row[0] * b[2], row[1] * b[1], row[2] * b[0]);
}
