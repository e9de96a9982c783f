// S = the sum of a_i(u; d(v)) b_j(v; e(u)) p_ij, whose knot intervals d and e slide from one side to the other.
// The Gordon form is the two lofts through its curves, less S. src/patches/augmented.ts gives the record's layout.
const INTERVALS_AT = 1u;
const POINTS_AT = 6u;
const CURVES_AT = POINTS_AT + STENCIL * STENCIL;
// Weights are kept for six points. The narrow classes use the middle four.
const SKIPPED = (6 - STENCIL) / 2;

var<private> spanAt: u32;
var<private> curveDegree: u32;
// Each of the five intervals: in u at v = 0 and 1, and in v at u = 0 and 1.
var<private> intervals: array<vec4f, 5>;
var<private> rowV: f32;
var<private> rowNodes: array<NodeWeights, 2>;

fn selectSpan(at: u32) {
  spanAt = at;
  curveDegree = u32(records[at].w);
  for (var i = 0u; i < 5; i++) { intervals[i] = records[at + INTERVALS_AT + i]; }
}

fn endNodes(lane: u32, across: f32) -> array<NodeWeights, 2> {
  let rise = stepSeries(across);
  var d: array<vec3f, 5>;
  for (var i = 0u; i < 5; i++) { d[i] = slide(intervals[i][lane], intervals[i][lane + 1], rise); }
  return array(nodeWeights(d[0], d[1], d[2], d[3], STENCIL == 6), nodeWeights(d[4], d[3], d[2], d[1], STENCIL == 6));
}

fn selectRow(v: f32) {
  rowV = v;
  rowNodes = endNodes(0, v);
}

// The weights of the five points round one end, as jets in (along, across).
fn endWeights(node: NodeWeights, h: mat3x3f) -> array<NumberJet, 5> {
  let a = productJet(h[1], node.first[0]) + productJet(h[2], node.second[0]);
  let b = productJet(h[1], node.first[1]) + productJet(h[2], node.second[1]);
  let c = productJet(h[1], node.first[2]) + productJet(h[2], node.second[2]);
  let d = productJet(h[1], node.first[3]) + productJet(h[2], node.second[3]);
  return array(a, b, productJet(h[0], vec3f(1, 0, 0)) - a - b - c - d, c, d);
}

fn pointWeights(nodes: array<NodeWeights, 2>, t: f32) -> array<NumberJet, 6> {
  let a = endWeights(nodes[0], hermiteSeries(t, 1));
  let b = endWeights(nodes[1], hermiteSeries(1 - t, -1));
  return array(a[0], a[1] + b[4], a[2] + b[3], a[3] + b[2], a[4] + b[1], b[0]);
}

// A curve of the Gordon form, as a jet in (along, across). Its speed at both ends is that of the sliding interval.
fn loftedCurve(index: u32, t: f32, interval: vec3f) -> Jet {
  let at = spanAt + CURVES_AT + index * (curveDegree + 1);
  let rise = stepSeries(t);
  let s = productJet(rise, vec3f(1, 0, 0)) + productJet(vec3f(t, 1, 0) - rise, interval * records[at].w);
  let c = curveSeries(at, curveDegree, s[0].x);
  let second = s[0].yyz * s[0].yzz;
  return Jet(
    c[0], c[1] * s[0].y, c[1] * s[0].z,
    c[2] * second.x + c[1] * s[1].x, c[2] * second.y + c[1] * s[1].y, c[2] * second.z + c[1] * s[1].z,
  );
}

fn evaluate(u: f32) -> Jet {
  var alongU = pointWeights(rowNodes, u);
  var alongV = pointWeights(endNodes(2, u), rowV);
  var total = Jet();
  for (var j = 0u; j < STENCIL; j++) {
    var row = Jet();
    if (GORDON) {
      row = loftedCurve(j, u, slide(intervals[2].x, intervals[2].y, stepSeries(rowV)));
      let c = loftedCurve(STENCIL + j, rowV, slide(intervals[2].z, intervals[2].w, stepSeries(u)));
      total = addProduct(total, alongU[SKIPPED + j], Jet(c.s, c.v, c.u, c.vv, c.uv, c.uu));
    }
    for (var i = 0u; i < STENCIL; i++) {
      row = addWeighted(row, alongU[SKIPPED + i], select(1.0, -1.0, GORDON) * records[spanAt + POINTS_AT + j * STENCIL + i].xyz);
    }
    total = addProduct(total, swapAxes(alongV[SKIPPED + j]), row);
  }
  return total;
}
