// A survey holds the bounds of |Suu|, |Suv| and |Svv| for four rows of four cells, then the tile's hull and flatness.
const SURVEY_HULL = 12u;

// Holds a piece of surface: the parallelogram centre ± halfU ± halfV, grown by `slack`.
struct Hull { centre: vec3f, halfU: vec3f, halfV: vec3f, slack: f32 }

struct Sight { clearance: f32, tolerance: f32, uneven: bool }

// The furthest that a triangle within a square of this size lies from the surface (Filip, Magedson and Markot 1986).
fn sagOf(bend: vec3f, size: f32) -> f32 { return dot(bend, vec3f(1, 2, 1)) * size * size / 8; }

fn greatest(a: vec4f) -> f32 { return max(max(a.x, a.y), max(a.z, a.w)); }

// The segments in u and v at which each direction makes half of the error `tolerance`, for four cells at once.
fn balancedDensities(uu: vec4f, uv: vec4f, vv: vec4f, tolerance: f32) -> mat2x4f {
  let tiny = 1e-9 * tolerance;
  let ratio = sqrt((uu + uv + tiny) / (vv + uv + tiny));
  return mat2x4f(sqrt((uu + uv * ratio) / (4 * tolerance)), sqrt((vv + uv / ratio) / (4 * tolerance)));
}

fn rangeOver(plane: vec4f, hull: Hull) -> vec2f {
  let radius = abs(dot(plane.xyz, hull.halfU)) + abs(dot(plane.xyz, hull.halfV)) + hull.slack * length(plane.xyz);
  return dot(plane.xyz, hull.centre) + plane.w + vec2f(-radius, radius);
}

// Unseen surface may be as wrong as it likes, as long as its triangles stay out of sight.
fn sightOf(hull: Hull) -> Sight {
  var inside = vec2f(3e38);
  for (var side = 0; side < 6; side++) { inside = min(inside, rangeOver(frame.planes[side], hull)); }
  let depth = rangeOver(frame.depth, hull);
  let clearance = -inside.y - frame.rounding;
  let visible = max(max(depth.x, frame.nearest) * frame.tolerancePerDepth, frame.rounding);
  return Sight(clearance, max(visible, clearance), (inside.x < 0) | (depth.y > 2 * depth.x));
}
