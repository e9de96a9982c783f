// Gregory and Yuen's blend: a Boolean sum of two ribbons at each corner. Its constants are P, A, B, Wa and Wb - Wa.

fn bubbleOf(product: Scalar) -> Scalar { return scalarTimes(product, product); }

fn blendRibbons() -> HomogeneousJet {
  let chart = records[spanAt + 3];
  var total = HomogeneousJet();
  var c = mat3x3f();
  var t = mat3x3f();
  for (var i = 0u; i < sideCount; i++) {
    let before = (i + sideCount - 1) % sideCount;
    let own = distanceTo(i);
    let other = distanceTo(before);
    let alongU = scalarOver(other, scalarLinear(chart.x, chart.y, own));
    let alongV = scalarOver(own, scalarLinear(chart.x, chart.y, other));
    let u = alongU.s;
    let v = alongV.s;
    // Except in a triangle, 1 - v is the u of the corner before.
    if (i == 0 || sideCount == 3) {
      c = splineJet(before, RIBBON_CURVE, 1 - v);
      t = splineJet(before, RIBBON_CROSS, 1 - v);
    }
    let cBefore = c;
    let tBefore = t;
    c = splineJet(i, RIBBON_CURVE, u);
    t = splineJet(i, RIBBON_CROSS, u);
    let m = saturate(u / max(u + v, 1e-20));
    let a = sideConstant(i, 1);
    let b = sideConstant(i, 2);
    let twist = sideConstant(i, 3);
    let jump = sideConstant(i, 4);
    let q = Jet(
      c[0] + v * (t[0] - b) + (cBefore[0] - sideConstant(i, 0)) + u * (tBefore[0] - a) - u * v * (twist + m * jump),
      c[1] + v * t[1] + tBefore[0] - a - v * (twist + m * (2 - m) * jump),
      t[0] - cBefore[1] - u * tBefore[1] - b - u * (twist + m * m * jump),
      c[2] + v * t[2] - 2 * (1 - m) * (1 - m) * (1 - m) * jump,
      t[1] - tBefore[1] - twist - m * m * (3 - 2 * m) * jump,
      cBefore[2] + u * tBefore[2] + 2 * m * m * m * jump,
    );
    let share = wachspress(i);
    total = addChart(total, scalarTimes(share, share), q, alongU, alongV);
  }
  return total;
}
