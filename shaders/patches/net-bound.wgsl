// A polynomial lies in the hull of its net, and a derivative in that of the net's differences.

// The middle and the radius of a range, for x, y, z and w.
alias Interval = mat2x4f;
alias Enclosure = array<Interval, 6>;
alias NetRow = array<vec4f, MOST_POINTS + 1>;

// A cell narrower than this is widened, because the differences of its net would be mostly rounding.
const NARROWEST = 1.0 / 64;

fn degreeOf(at: u32) -> vec2u {
  let packed = u32(records[at].w);
  return vec2u(packed & 31, packed >> 5);
}

// Row j of the current net, restricted to the cell.
fn restrictedRow(degree: vec2u, cell: vec4f, j: u32) -> NetRow {
  var weights: array<f32, MOST_POINTS>;
  weights[0] = 1;
  for (var n = 1u; n <= degree.y; n++) {
    let t = select(cell.y, cell.w, n <= j);
    for (var k = n; k > 0; k--) { weights[k] = (1 - t) * weights[k] + t * weights[k - 1]; }
    weights[0] *= 1 - t;
  }
  var points: NetRow;
  let p = degree.x;
  for (var i = 0u; i <= p; i++) {
    var total = vec4f(0);
    for (var k = 0u; k <= degree.y; k++) { total += weights[k] * records[netAt + 1 + k * (p + 1) + i]; }
    points[i] = total;
  }
  for (var n = 1u; n <= p; n++) {
    for (var i = p; i >= n; i--) { points[i] = mix(points[i - 1], points[i], cell.z); }
  }
  let start = cell.x / max(cell.z, 1e-30);
  for (var n = p; n > 0; n--) {
    for (var i = 0u; i < n; i++) { points[i] = mix(points[i], points[i + 1], start); }
  }
  return points;
}

fn including(range: mat2x4f, value: vec4f, counts: bool) -> mat2x4f {
  return mat2x4f(select(range[0], min(range[0], value), counts), select(range[1], max(range[1], value), counts));
}

fn scaledRange(range: mat2x4f, factor: f32) -> Interval {
  return Interval(range[1] + range[0], range[1] - range[0]) * (factor / 2);
}

// Point i of a row, one degree higher, of the net less its weights times the line from `start` to `end`.
fn lessLine(points: ptr<function, NetRow>, i: u32, degree: u32, start: vec3f, end: vec3f) -> vec4f {
  let here = (*points)[i];
  let before = (*points)[max(i, 1) - 1];
  return mix(here - vec4f(start * here.w, 0), before - vec4f(end * before.w, 0), f32(i) / f32(degree + 1));
}

// Encloses the homogeneous jet over a cell, along `axes`. A rational net first loses the tangent plane of `middle`, the
// jet in the middle of the cell. That raises its degrees by one and changes no second derivative, but it keeps the
// quotient rule from finding a bend along a cylinder's straight lines.
fn encloseNet(part: vec4f, axes: mat3x3f, middle: Jet) -> Enclosure {
  let hasWidth = part.zw > part.xy;
  let start = select(part.xy, min(part.xy, vec2f(1 - NARROWEST)), hasWidth);
  let cell = vec4f(start, select(part.zw, max(part.zw, start + NARROWEST), hasWidth));
  let own = degreeOf(netAt);
  let degree = own + u32(RATIONAL);
  let offsets = cell - (part.xyxy + part.zwzw) / 2;
  let sides = mat2x3f(middle.s + middle.u * offsets.x, middle.s + middle.u * offsets.z);
  let lifts = mat2x3f(middle.v * offsets.y, middle.v * offsets.w);
  var rowBefore: NetRow;
  let none = mat2x4f(vec4f(3e38), vec4f(-3e38));
  var ranges = array(none, none, none, none, none, none);
  var below: NetRow;
  var slopes: NetRow;
  for (var j = 0u; j <= degree.y; j++) {
    var points = restrictedRow(own, cell, min(j, own.y));
    var left = vec4f(0);
    var leftSlopes = mat2x4f();
    for (var i = 0u; i <= degree.x; i++) {
      var point = points[i];
      if (RATIONAL) {
        let here = lessLine(&points, i, own.x, sides[0] + lifts[0], sides[1] + lifts[0]);
        point = mix(here, lessLine(&rowBefore, i, own.x, sides[0] + lifts[1], sides[1] + lifts[1]), f32(j) / f32(degree.y));
      }
      point = vec4f(point.xyz * axes, point.w);
      let du = point - left;
      let dv = point - below[i];
      ranges[0] = including(ranges[0], point, true);
      ranges[1] = including(ranges[1], du, i > 0);
      ranges[2] = including(ranges[2], dv, j > 0);
      ranges[3] = including(ranges[3], du - leftSlopes[0], i > 1);
      ranges[4] = including(ranges[4], dv - leftSlopes[1], (i > 0) & (j > 0));
      ranges[5] = including(ranges[5], dv - slopes[i], j > 1);
      left = point;
      leftSlopes = mat2x4f(du, dv);
      below[i] = point;
      slopes[i] = dv;
    }
    if (RATIONAL) { rowBefore = points; }
  }
  let over = vec2f(hasWidth) / max(cell.zw - cell.xy, vec2f(NARROWEST));
  let first = vec2f(degree) * over;
  let second = first * vec2f(degree - 1) * over;
  return Enclosure(
    scaledRange(ranges[0], 1), scaledRange(ranges[1], first.x), scaledRange(ranges[2], first.y),
    scaledRange(ranges[3], second.x), scaledRange(ranges[4], first.x * first.y), scaledRange(ranges[5], second.y),
  );
}

fn magnitude(a: Interval) -> vec3f { return abs(a[0].xyz) + a[1].xyz; }

fn polynomialBends(jet: Enclosure) -> mat3x3f {
  return mat3x3f(magnitude(jet[3]), magnitude(jet[4]), magnitude(jet[5]));
}

// a times the w of b.
fn timesWeight(a: Interval, b: Interval) -> Interval {
  return Interval(a[0] * b[0].w, abs(a[0]) * b[1].w + a[1] * (abs(b[0].w) + b[1].w));
}

fn minus(a: Interval, b: Interval) -> Interval { return Interval(a[0] - b[0], a[1] + b[1]); }

// The quotient rule in interval arithmetic.
fn rationalBends(h: Enclosure) -> mat3x3f {
  let w = vec2f(h[0][0].w, h[0][1].w);
  let over = h[0] * (1 / (max(w.x - w.y, 1e-7 * w.x) * (w.x + w.y)));
  let s = timesWeight(h[0], over);
  let u = timesWeight(minus(h[1], timesWeight(s, h[1])), over);
  let v = timesWeight(minus(h[2], timesWeight(s, h[2])), over);
  let uu = minus(minus(h[3], timesWeight(s, h[3])), timesWeight(u, h[1]) * 2);
  let uv = minus(minus(h[4], timesWeight(s, h[4])), timesWeight(u, h[2]) + timesWeight(v, h[1]));
  let vv = minus(minus(h[5], timesWeight(s, h[5])), timesWeight(v, h[2]) * 2);
  return mat3x3f(magnitude(timesWeight(uu, over)), magnitude(timesWeight(uv, over)), magnitude(timesWeight(vv, over)));
}
