// X = the Hermite lofts between opposite sides, less their common part, whose mixed derivatives are blended at each
// corner. src/patches/coons-gregory.ts gives the record's layout.
const CORNERS = 2u;
const TERMS = ORDER + 1;
const CORNER_SIZE = TERMS * TERMS + ORDER * ORDER;
// Makes a corner the limit along its diagonal.
const NUDGE = 1e-9;

// A side's curve and its first and second inward derivative, a series each.
alias Fields = array<mat3x3f, 3>;

var<private> spanAt: u32;
var<private> curveDegree: u32;
var<private> sideAt: vec4u;
var<private> rowV: f32;
// The sides at u = 0 and 1, less the common part.
var<private> rowSides: array<Fields, 2>;

fn selectSpan(at: u32) {
  spanAt = at;
  curveDegree = u32(records[at].w);
  sideAt = at + vec4u(records[at + 1]);
}

fn sideFields(at: u32, t: f32) -> Fields {
  let count = records[at].x;
  let start = records[at + 1];
  let end = records[at + 2];
  let rise = stepSeries(t);
  let b = slide(start.z, end.z, rise);
  let none = vec3f(0);
  var node = NodeWeights(mat4x3f(none, b, none, none), mat4x3f(none, none, seriesTimes(b, b), none));
  if (count > 1) {
    node = nodeWeights(slide(start.x, end.x, rise), slide(start.y, end.y, rise), b, slide(start.w, end.w, rise), true);
  }
  var fields = Fields(curveSeries(at + 3, curveDegree, t), mat3x3f(), mat3x3f());
  let skipped = u32(count < 4);
  for (var lane = skipped; lane < 4 - skipped; lane++) {
    let offset = curveSeries(at + 3 + (lane + 1 - skipped) * (curveDegree + 1), curveDegree, t);
    fields[1] += scaleSeries(offset, node.first[lane]);
    if (ORDER == 2) { fields[2] += scaleSeries(offset, node.second[lane]); }
  }
  return fields;
}

fn endSeries(end: u32, t: f32) -> mat3x3f {
  return hermiteSeries(max(select(t, 1 - t, end == 1), NUDGE), 1 - 2 * f32(end));
}

fn selectRow(v: f32) {
  rowV = v;
  for (var i = 0u; i < 2; i++) {
    var fields = sideFields(sideAt[2 + i], v);
    for (var j = 0u; j < 2; j++) {
      let h = endSeries(j, v);
      let at = spanAt + CORNERS + (i + 2 * j) * CORNER_SIZE;
      for (var q = 0u; q < TERMS; q++) {
        for (var p = 0u; p < TERMS; p++) {
          let k = records[at + q * TERMS + p].xyz;
          fields[p] -= mat3x3f(k * h[q].x, k * h[q].y, k * h[q].z);
        }
      }
    }
    rowSides[i] = fields;
  }
}

// The jet of -a / (a + b), or of that of their squares, where a and b are the distances from a corner.
fn cornerShare(distances: vec2f, sense: vec2f) -> NumberJet {
  let over = 1 / (distances.x + distances.y);
  let a = distances.x * over;
  let b = distances.y * over;
  var share = NumberJet(vec3f(a, b, -a), vec3f(-2 * b, a - b, 2 * a));
  if (ORDER == 2) {
    let r = 1 / (a * a + b * b);
    let p = a * a * r;
    let q = b * b * r;
    share = NumberJet(
      vec3f(p, 2 * a * q * r, -2 * b * p * r),
      r * vec3f(2 * q * (q - 3 * p), 4 * a * b * (p - q) * r, 2 * p * (3 * q - p)),
    );
  }
  return NumberJet(-share[0] * vec3f(1, sense * over), -share[1] * vec3f(1, sense.x * sense.y, 1) * over * over);
}

fn evaluate(u: f32) -> Jet {
  var total = Jet();
  for (var end = 0u; end < 2; end++) {
    var along = sideFields(sideAt[end], u);
    let ofU = endSeries(end, u);
    let ofV = endSeries(end, rowV);
    for (var p = 0u; p < TERMS; p++) {
      let a = along[p];
      let b = rowSides[end][p];
      let f = ofU[p];
      let g = ofV[p];
      total = Jet(
        total.s + a[0] * g.x + b[0] * f.x, total.u + a[1] * g.x + b[0] * f.y, total.v + a[0] * g.y + b[1] * f.x,
        total.uu + a[2] * g.x + b[0] * f.z, total.uv + a[1] * g.y + b[1] * f.y, total.vv + a[0] * g.z + b[2] * f.x,
      );
    }
  }
  for (var corner = 0u; corner < 4; corner++) {
    let far = vec2u(corner & 1, corner >> 1);
    let ofU = endSeries(far.x, u);
    let ofV = endSeries(far.y, rowV);
    let at = spanAt + CORNERS + corner * CORNER_SIZE + TERMS * TERMS;
    var gaps = Jet();
    for (var q = 0u; q < ORDER; q++) {
      for (var p = 0u; p < ORDER; p++) {
        gaps = addWeighted(gaps, productJet(ofU[p + 1], ofV[q + 1]), records[at + q * ORDER + p].xyz);
      }
    }
    total = addProduct(total, cornerShare(max(abs(vec2f(u, rowV) - vec2f(far)), vec2f(NUDGE)), 1 - 2 * vec2f(far)), gaps);
  }
  return total;
}
