// Normals and curvatures from a jet. `unitArea` is 1 / size², which keeps products within the range of f32.

// Where |Su x Sv| is below this share of |Su|² + |Sv|², f32 cannot tell its direction.
const SINGULAR = 2e-4;
const ESCAPE_STEP = 1.0 / 256;

fn unitOr(a: vec3f, fallback: vec3f) -> vec3f {
  let square = dot(a, a);
  return select(fallback, a * inverseSqrt(max(square, 1e-36)), square > 1e-36);
}

fn perpendicular(a: vec3f) -> vec3f {
  return unitOr(select(vec3f(0, -a.z, a.y), vec3f(-a.y, a.x, 0), abs(a.x) > abs(a.z)), vec3f(1, 0, 0));
}

fn plainNormal(jet: Jet, unitArea: f32) -> vec3f {
  // The nudge gives a direction even where the surface has none.
  let area = cross(jet.u * unitArea, jet.v);
  let nudged = vec3f(area.xy, select(area.z, 1e-18, abs(area.z) < 1e-18));
  return nudged * inverseSqrt(dot(nudged, nudged));
}

fn isThinnerThan(jet: Jet, share: f32, unitArea: f32) -> bool {
  let area = cross(jet.u * unitArea, jet.v);
  let least = share * unitArea * (dot(jet.u, jet.u) + dot(jet.v, jet.v));
  return dot(area, area) <= least * least;
}

fn inwards(uv: vec2f) -> vec2f { return select(vec2f(-1), vec2f(1), uv < vec2f(0.5)); }

// The direction in which to leave a singular point: inwards, or along a side where two meet in a straight line.
fn escapeDirection(jet: Jet, uv: vec2f) -> vec2f {
  let squares = vec2f(dot(jet.u, jet.u), dot(jet.v, jet.v));
  return inwards(uv) * vec2f(1, f32(min(squares.x, squares.y) <= 1e-6 * max(squares.x, squares.y)));
}

// The weight of probe 1, 2 or 3 in the quadratic extrapolation to probe 0: 3, -3, 1.
fn extrapolation(probe: u32) -> f32 {
  return select(select(1.0, -3.0, probe == 2), 3.0, probe == 1);
}

// The greater and the lesser principal curvature, from the second fundamental form in an orthonormal frame.
fn principalCurvatures(jet: Jet, normal: vec3f) -> vec2f {
  let x = unitOr(jet.u, vec3f(0));
  let a = dot(jet.u, x);
  let c = dot(jet.v, cross(normal, x));
  if (a * c == 0) { return vec2f(0); }
  let shear = dot(jet.v, x) / a;
  let l = -dot(jet.uu, normal);
  let m = -dot(jet.uv, normal);
  let n = -dot(jet.vv, normal);
  let xx = l / (a * a);
  let yy = (n - 2 * m * shear + l * shear * shear) / (c * c);
  let spread = length(vec2f((xx - yy) / 2, (m - l * shear) / (a * c)));
  return (xx + yy) / 2 + vec2f(spread, -spread);
}
