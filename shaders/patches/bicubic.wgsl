// A 4 x 4 net, held in registers. Each matrix is a cubic along u, in powers of u - 1/2, which is cheap and well conditioned.
const MOST_POINTS = 4;

var<private> netAt: u32;
var<private> net: array<mat4x4f, 4>;
var<private> row: array<mat4x4f, 3>;

fn centredPowers(p: mat4x4f) -> mat4x4f {
  let sums = mat2x4f(p[3] + p[0], p[2] + p[1]);
  let spans = mat2x4f(p[3] - p[0], p[2] - p[1]);
  return mat4x4f(0.125 * sums[0] + 0.375 * sums[1], 0.75 * (spans[0] + spans[1]), 1.5 * (sums[0] - sums[1]), spans[0] - 3 * spans[1]);
}

fn selectNet(at: u32) {
  netAt = at;
  net = array(centredPowers(fourRecords(at + 1)), centredPowers(fourRecords(at + 5)), centredPowers(fourRecords(at + 9)), centredPowers(fourRecords(at + 13)));
}

fn mixRows(weights: vec4f) -> mat4x4f {
  return net[0] * weights.x + net[1] * weights.y + net[2] * weights.z + net[3] * weights.w;
}

fn selectNetRow(v: f32) {
  let basis = cubicBasis(v);
  row = array(mixRows(basis[0]), mixRows(basis[1]), mixRows(basis[2]));
}

// A cubic's value and two derivatives, by Horner's rule.
fn powerJet(c: mat4x4f, x: f32) -> mat3x4f {
  let top = c[3] * x;
  let linear = top + c[2];
  let quadratic = linear * x + c[1];
  return mat3x4f(quadratic * x + c[0], (top + linear) * x + quadratic, 4 * top + 2 * linear);
}

fn netJet(u: f32) -> HomogeneousJet {
  let s = powerJet(row[0], u - 0.5);
  let sv = powerJet(row[1], u - 0.5);
  return HomogeneousJet(s[0], s[1], sv[0], s[2], sv[1], powerJet(row[2], u - 0.5)[0]);
}
