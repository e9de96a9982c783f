// A net of any degree below MOST_POINTS. A row holds, for each column of the net, its value and two derivatives in v.
var<private> netAt: u32;
var<private> netDegree: vec2u;
var<private> row: array<mat3x4f, MOST_POINTS>;

fn selectNet(at: u32) {
  netAt = at;
  netDegree = degreeOf(at);
}

fn selectNetRow(v: f32) {
  for (var i = 0u; i <= netDegree.x; i++) {
    row[i] = curveJet(netAt + 1 + i, netDegree.x + 1, netDegree.y, v);
  }
}

fn netJet(u: f32) -> HomogeneousJet {
  let p = netDegree.x;
  var a = row[0];
  var b = row[1];
  var c = row[2];
  var weight = 1.0;
  for (var i = 1u; i + 2 <= p; i++) {
    weight *= u * f32(p - 1 - i) / f32(i);
    a = a * (1 - u) + row[i] * weight;
    b = b * (1 - u) + row[i + 1] * weight;
    c = c * (1 - u) + row[i + 2] * weight;
  }
  let s = finishCurve(mat3x4f(a[0], b[0], c[0]), f32(p), u);
  let sv = finishCurve(mat3x4f(a[1], b[1], c[1]), f32(p), u);
  let svv = finishCurve(mat3x4f(a[2], b[2], c[2]), f32(p), u);
  return HomogeneousJet(s[0], s[1], sv[0], s[2], sv[1], svv[0]);
}
