// Kuriyama's blend: each side's second-order ribbon, corrected to hold both neighbouring curves. Its constants are the
// curve, the cross derivative and the bend at its start, and then at its end.
const MOST_SIDES = 16;
// Nearer to a corner, rounding would swamp the derivatives of the weights.
const CORNER_REACH = 2e-4;

fn bubbleOf(product: Scalar) -> Scalar { return scalarTimes(scalarTimes(product, product), product); }

// What a neighbouring curve has beyond the ribbon's end, with two derivatives.
fn remainder(curve: mat3x3f, side: u32, first: u32, y: f32) -> mat3x3f {
  let t = sideConstant(side, first + 1);
  let w = sideConstant(side, first + 2);
  return curve - mat3x3f(sideConstant(side, first) + y * (t + y / 2 * w), t + y * w, w);
}

fn blendRibbons() -> HomogeneousJet {
  let n = sideCount;
  var shares: array<Scalar, MOST_SIDES>;
  var whole = Scalar();
  for (var i = 0u; i < n; i++) {
    shares[i] = wachspress(i);
    whole = scalarPlus(whole, shares[i]);
  }
  let isAtCorner = max(sectorPlace.x, sectorPlace.y) < CORNER_REACH;
  var total = HomogeneousJet();
  for (var i = 0u; i < n; i++) {
    let after = (i + 1) % n;
    if (isAtCorner && i > 0 && after > 0) { continue; }
    var ahead = shares[after];
    var behind = shares[i];
    let ends = scalarPlus(ahead, behind);
    var root = scalarTimes(ahead, behind);
    if (isAtCorner) { root = Scalar(max(select(sectorPlace.y, sectorPlace.x, i == 0), 1e-9), vec2f(), vec3f()); }
    for (var k = 1u; k < n / 2; k++) {
      ahead = scalarPlus(ahead, shares[(after + k) % n]);
      behind = scalarPlus(behind, shares[(i + n - k) % n]);
    }
    let along = scalarOver(ahead, scalarPlus(ahead, behind));
    let away = scalarLinear(1, -1, scalarOver(ends, whole));
    let s = along.s;
    let y = away.s;
    let t = splineJet(i, RIBBON_CROSS, s);
    let w = splineJet(i, RIBBON_BEND, s);
    let strip = splineJet(i, RIBBON_CURVE, s) + y * (t + y / 2 * w);
    let back = splineJet((i + n - 1) % n, RIBBON_CURVE, 1 - y);
    let rest0 = remainder(mat3x3f(back[0], -back[1], back[2]), i, 0, y);
    let change = remainder(splineJet(after, RIBBON_CURVE, y), i, 3, y) - rest0;
    let rest = rest0 + s * change;
    let q = Jet(
      strip[0] + rest[0], strip[1] + change[0], t[0] + y * w[0] + rest[1],
      strip[2], t[1] + y * w[1] + change[1], w[0] + rest[2],
    );
    total = addChart(total, scalarTimes(root, root), q, along, away);
  }
  return total;
}
