// A part of a rational Bézier span, its carrier. src/patches/trimmed.ts gives the record and the map into the span.
const TRIM_NET = 13u;
const TRIM_MARGIN = 1.15;

var<private> trimAt: u32;
var<private> trimDegree: vec2u;
// The left and the right side's share of the way up and bow, with two derivatives.
var<private> rise: mat3x4f;

fn selectSpan(at: u32) {
  trimAt = at;
  trimDegree = vec2u(u32(records[at].w) & 31, u32(records[at].w) >> 5);
}

fn selectRow(v: f32) { rise = curveJet(trimAt + 7, 1, 5, v); }

// The place on the carrier, with its derivatives, in x and y.
fn placeJet(u: f32) -> Jet {
  let rails = curveJet(trimAt + 1, 1, 5, u);
  let low = mat3x2f(rails[0].xy, rails[1].xy, rails[2].xy);
  let gap = mat3x2f(rails[0].zw, rails[1].zw, rails[2].zw) - low;
  let sides = transpose(rise);
  let lean = sides[2] - sides[0];
  let r = sides[0] + u * lean;
  let widen = sides[3] - sides[1];
  let bow = sides[1] + u * widen;
  return Jet(
    vec3f(low[0] + r.x * gap[0] + vec2f(bow.x, 0), 0),
    vec3f(low[1] + r.x * gap[1] + lean.x * gap[0] + vec2f(widen.x, 0), 0),
    vec3f(r.y * gap[0] + vec2f(bow.y, 0), 0),
    vec3f(low[2] + r.x * gap[2] + 2 * lean.x * gap[1], 0),
    vec3f(r.y * gap[1] + lean.y * gap[0] + vec2f(widen.y, 0), 0),
    vec3f(r.z * gap[0] + vec2f(bow.z, 0), 0),
  );
}

// Horner's rule for a Bernstein form, on jets: `sum` is multiplied by 1 - t, and `power` by t.
fn timesRest(sum: mat3x4f, t: f32) -> mat3x4f {
  return mat3x4f(sum[0] * (1 - t), sum[1] * (1 - t) - sum[0], sum[2] * (1 - t) - 2 * sum[1]);
}

fn nextPower(power: vec3f, t: f32, i: u32, degree: u32) -> vec3f {
  return (power * t + vec3f(0, power.x, 2 * power.y)) * (f32(degree - i) / f32(i + 1));
}

fn spread(point: vec4f, power: vec3f) -> mat3x4f { return mat3x4f(point * power.x, point * power.y, point * power.z); }

fn carrierJet(place: vec2f) -> Jet {
  var alongV = mat3x4f();
  var slopes = mat3x4f();
  var bend = vec4f(0);
  var down = vec3f(1, 0, 0);
  var at = trimAt + TRIM_NET;
  for (var j = 0u; j <= trimDegree.y; j++) {
    var row = mat3x4f();
    var across = vec3f(1, 0, 0);
    for (var i = 0u; i <= trimDegree.x; i++) {
      row = timesRest(row, place.x) + spread(records[at], across);
      across = nextPower(across, place.x, i, trimDegree.x);
      at++;
    }
    alongV = timesRest(alongV, place.y) + spread(row[0], down);
    slopes = timesRest(slopes, place.y) + spread(row[1], down);
    bend = bend * (1 - place.y) + row[2] * down.x;
    down = nextPower(down, place.y, j, trimDegree.y);
  }
  return projectJet(HomogeneousJet(alongV[0], slopes[0], alongV[1], bend, slopes[1], alongV[2]));
}

fn shapeJet(u: f32) -> Jet { return carrierJet(placeJet(u).s.xy); }

fn secondTerm(c: Jet, a: vec3f, b: vec3f) -> vec3f { return c.uu * a.x * b.x + c.uv * (a.x * b.y + a.y * b.x) + c.vv * a.y * b.y; }

fn chain(c: Jet, p: Jet) -> Jet {
  let slopes = mat2x3f(c.u, c.v);
  return Jet(
    c.s, slopes * p.u.xy, slopes * p.v.xy,
    secondTerm(c, p.u, p.u) + slopes * p.uu.xy,
    secondTerm(c, p.u, p.v) + slopes * p.uv.xy,
    secondTerm(c, p.v, p.v) + slopes * p.vv.xy,
  );
}

fn evaluate(u: f32) -> Jet {
  let place = placeJet(u);
  return chain(carrierJet(place.s.xy), place);
}

// The part of a curve's second derivative that is not along it. Where it stands still, nothing tells.
fn swerve(first: vec3f, second: vec3f) -> f32 {
  let scale = max(max(length(first), length(second)), 1e-30);
  let speed = length(first) / scale;
  return select(0, length(cross(first / scale, second)) / max(speed, 1e-4), speed > 1e-4);
}

// Sliding along the surface moves no triangle off it, so only the bend along the normal counts, and that of the sides.
fn bound(cell: vec4f, axes: mat3x3f) -> mat3x3f {
  let steps = vec2u(ceil((cell.zw - cell.xy) * select(4.0, 8.0, max(trimDegree.x, trimDegree.y) > 3) - 0.01));
  var most = vec3f(0);
  for (var j = 0u; j <= steps.y; j++) {
    let v = mix(cell.y, cell.w, f32(j) / f32(max(steps.y, 1)));
    selectRow(v);
    for (var i = 0u; i <= steps.x; i++) {
      let u = mix(cell.x, cell.z, f32(i) / f32(max(steps.x, 1)));
      let place = placeJet(u);
      let carrier = carrierJet(place.s.xy);
      let jet = chain(carrier, place);
      let unitArea = 1 / max(dot(carrier.u, carrier.u) + dot(carrier.v, carrier.v), 1e-30);
      let normal = select(plainNormal(carrier, unitArea), vec3f(0), isThinnerThan(carrier, 1e-6, unitArea));
      let bends = mat3x3f(secondTerm(carrier, place.u, place.u), secondTerm(carrier, place.u, place.v), secondTerm(carrier, place.v, place.v));
      let isOnSide = abs(vec2f(v, u) - 0.5) > vec2f(0.4999);
      let sides = select(vec2f(0), vec2f(swerve(jet.u, jet.uu), swerve(jet.v, jet.vv)), isOnSide);
      most = max(most, max(abs(normal * bends), vec3f(sides.x, 0, sides.y)));
    }
  }
  most *= TRIM_MARGIN;
  return mat3x3f(vec3f(0, 0, most.x), vec3f(0, 0, most.y), vec3f(0, 0, most.z));
}
