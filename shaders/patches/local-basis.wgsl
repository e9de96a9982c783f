// The local interpolating splines, of continuity ORDER. A series is a value with its first and second derivative:
// a vec3f for a number, and three columns for a vector.
fn seriesTimes(a: vec3f, b: vec3f) -> vec3f {
  return vec3f(a.x * b.x, a.y * b.x + a.x * b.y, a.z * b.x + 2 * a.y * b.y + a.x * b.z);
}

fn seriesOver(a: vec3f, b: vec3f) -> vec3f {
  let inverse = 1 / b.x;
  let value = a.x * inverse;
  let slope = (a.y - value * b.y) * inverse;
  return vec3f(value, slope, (a.z - value * b.z - 2 * slope * b.y) * inverse);
}

// The Hermite functions for the derivatives 0, 1 and 2 at one end, a series each, at the distance t from that end.
// `sense` is -1 where that distance falls as the parameter rises.
fn hermiteSeries(t: f32, sense: f32) -> mat3x3f {
  let s = 1 - t;
  let turn = vec3f(1, sense, 1);
  if (ORDER == 1) {
    return mat3x3f(
      turn * vec3f(s * s * (1 + 2 * t), -6 * s * t, 12 * t - 6),
      turn * vec3f(t * s * s, s * (1 - 3 * t), 6 * t - 4),
      vec3f(0),
    );
  }
  return mat3x3f(
    turn * vec3f(s * s * s * (1 + t * (3 + 6 * t)), -30 * s * s * t * t, -60 * s * t * (s - t)),
    turn * vec3f(t * s * s * s * (1 + 3 * t), s * s * (1 + t * (2 - 15 * t)), -12 * s * t * (3 - 5 * t)),
    turn * vec3f(t * t * s * s * s / 2, t * s * s * (2 - 5 * t) / 2, s * (1 + t * (10 * t - 8))),
  );
}

fn stepSeries(t: f32) -> vec3f { return hermiteSeries(1 - t, -1)[0]; }

fn slide(start: f32, end: f32, rise: vec3f) -> vec3f { return vec3f(start, 0, 0) + (end - start) * rise; }

// The first and second derivative at a point, as weights of the offsets to the two points behind and the two ahead.
struct NodeWeights { first: mat4x3f, second: mat4x3f }

// What multiples of the third divided differences on either side add to the weights.
fn wideWeights(z: vec3f, a: vec3f, b: vec3f, c: vec3f, back: vec3f, forth: vec3f) -> mat4x3f {
  let first = seriesOver(back, z + a);
  let middle = seriesOver(back - forth, a + b);
  let last = seriesOver(forth, b + c);
  let outerBack = seriesOver(first, z);
  let outerForth = seriesOver(last, c);
  return mat4x3f(-outerBack, outerBack + seriesOver(first + middle, a), seriesOver(middle - last, b) - outerForth, outerForth);
}

// z, a, b and c are the intervals between the five points, and 0 past an end.
fn nodeWeights(z: vec3f, a: vec3f, b: vec3f, c: vec3f, isWide: bool) -> NodeWeights {
  let none = vec3f(0);
  if (a.x == 0) {
    // The parabola through the first three points, or the line through two.
    var near = none;
    if (c.x > 0) { near = seriesOver(b, c); }
    let far = seriesTimes(near, seriesOver(b, b + c));
    return NodeWeights(mat4x3f(none, none, vec3f(1, 0, 0) + near, -far), mat4x3f(none, none, -2 * near, 2 * far));
  }
  let span = a + b;
  let ahead = seriesOver(b, span);
  let behind = seriesTimes(ahead, seriesOver(b, a));
  var weights = NodeWeights(mat4x3f(none, -behind, seriesOver(a, span), none), mat4x3f(none, 2 * behind, 2 * ahead, none));
  if (isWide && z.x > 0 && c.x > 0) {
    let left = seriesTimes(b, seriesOver(seriesTimes(seriesTimes(a, ahead), span + b), span + z));
    let right = seriesOver(seriesTimes(seriesTimes(b, ahead), span + a), span + c);
    weights.first += wideWeights(z, a, b, c, left / -3, seriesTimes(right, a) / -3);
    weights.second += wideWeights(z, a, b, c, 2 * left, -2 * seriesTimes(right, b));
  }
  return weights;
}

// A vector's series times a number's.
fn scaleSeries(m: mat3x3f, s: vec3f) -> mat3x3f {
  return mat3x3f(m[0] * s.x, m[1] * s.x + m[0] * s.y, m[2] * s.x + 2 * m[1] * s.y + m[0] * s.z);
}

fn curveSeries(at: u32, degree: u32, t: f32) -> mat3x3f {
  let jet = curveJet(at, 1, degree, t);
  return mat3x3f(jet[0].xyz, jet[1].xyz, jet[2].xyz);
}

// The jet of a number: its value and first derivatives, then its second ones.
alias NumberJet = mat2x3f;

fn productJet(ofU: vec3f, ofV: vec3f) -> NumberJet {
  return NumberJet(ofU.xyx * ofV.xxy, ofU.zyx * ofV.xyz);
}

fn swapAxes(f: NumberJet) -> NumberJet { return NumberJet(f[0].xzy, f[1].zyx); }

// total + f g, for a constant g.
fn addWeighted(total: Jet, f: NumberJet, g: vec3f) -> Jet {
  return Jet(
    total.s + f[0].x * g, total.u + f[0].y * g, total.v + f[0].z * g,
    total.uu + f[1].x * g, total.uv + f[1].y * g, total.vv + f[1].z * g,
  );
}

// total + f g.
fn addProduct(total: Jet, f: NumberJet, g: Jet) -> Jet {
  let a = f[0];
  let b = f[1];
  return Jet(
    total.s + a.x * g.s,
    total.u + a.y * g.s + a.x * g.u,
    total.v + a.z * g.s + a.x * g.v,
    total.uu + b.x * g.s + 2 * a.y * g.u + a.x * g.uu,
    total.uv + b.y * g.s + a.y * g.v + a.z * g.u + a.x * g.uv,
    total.vv + b.z * g.s + 2 * a.z * g.v + a.x * g.vv,
  );
}
