// Poses the creature's cage: it waves, nods and sways.
@group(0) @binding(0) var<uniform> seconds: f32;
@group(0) @binding(1) var<storage> rest: array<f32>;
@group(0) @binding(2) var<storage, read_write> posed: array<f32>;

// Where this copy of the creature stands.
override SHIFT: f32;

fn turned(point: vec2f, centre: vec2f, angle: f32) -> vec2f {
  return centre + mat2x2f(cos(angle), sin(angle), -sin(angle), cos(angle)) * (point - centre);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let at = 3 * id.x;
  if (at >= arrayLength(&rest)) { return; }
  var p = vec3f(rest[at], rest[at + 1], rest[at + 2]);
  let side = sign(p.x);
  let arm = smoothstep(0.8, 1.6, abs(p.x)) * f32(p.y < 0.5);
  let ear = smoothstep(1.5, 2.4, p.y);
  let head = smoothstep(0.2, 0.7, p.y);
  p = vec3f(turned(p.xy, vec2f(0.8 * side, -0.15), arm * side * (0.1 + 0.7 * sin(3 * seconds + side))), p.z);
  p = vec3f(turned(p.xy, vec2f(0.55 * side, 1.5), ear * 0.35 * sin(4 * seconds - 1)), p.z);
  p = vec3f(turned(p.xy, vec2f(0, 0.35), head * 0.18 * sin(2 * seconds)), p.z);
  let twisted = turned(p.xz, vec2f(0), 0.3 * smoothstep(-1.2, 1.5, p.y) * sin(1.3 * seconds));
  posed[at] = twisted.x + SHIFT;
  posed[at + 1] = p.y;
  posed[at + 2] = twisted.y;
}
