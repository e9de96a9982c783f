@group(0) @binding(1) var skin: texture_2d<f32>;
@group(0) @binding(2) var skinSampler: sampler;

struct Fragment {
  @builtin(position) clip: vec4f,
  @location(0) toEye: vec3f,
  @location(1) normal: vec3f,
  @location(2) uv: vec2f,
  @location(3) position: vec3f,
  @location(4) colour: vec3f,
}

fn project(position: vec3f, normal: vec3f, uv: vec2f) -> Fragment {
  return Fragment(scene.viewProjection * vec4f(position, 1), (scene.eye - position) / scene.size * scene.toView, normal * scene.toView, uv, position, vec3f(1));
}

@vertex
fn fromBuffers(@location(0) position: vec3f, @location(1) normal: vec3f, @location(2) uv: vec2f, @location(3) colour: vec3f) -> Fragment {
  var fragment = project(position, normal, uv);
  fragment.colour = pow(max(colour, vec3f(1e-6)), vec3f(2.2));
  return fragment;
}

// A studio that turns with the camera: a warm key, a cool fill, the sky and a rim. Back faces are darker.
fn shade(in: Fragment, isFront: bool, colour: vec3f) -> vec3f {
  let n = direction(in.normal) * select(-1.0, 1.0, isFront);
  let toEye = direction(in.toEye);
  let key = normalize(vec3f(-0.45, 0.7, 0.6));
  let light = vec3f(1, 0.95, 0.88) * 0.85 * saturate(dot(n, key))
    + vec3f(0.16, 0.2, 0.28) * saturate(dot(n, vec3f(0.85, -0.1, 0.5)))
    + mix(vec3f(0.04, 0.035, 0.035), vec3f(0.16, 0.18, 0.22), n.y / 2 + 0.5);
  let gloss = 0.35 * pow(clamp(dot(n, direction(key + toEye)), 0.5, 1), 70);
  let rim = 0.14 * pow(clamp(1 - dot(n, toEye), 1e-4, 1), 4);
  return colour * select(0.55, 1.0, isFront) * light + gloss + rim * vec3f(0.7, 0.85, 1);
}

@fragment
fn lit(in: Fragment, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  return toDisplay(shade(in, isFront, in.colour * textureSample(skin, skinSampler, vec2f(in.uv.x, 1 - in.uv.y)).rgb));
}

// Squares of the texture coordinates, tinted by their place so that a wrong one shows.
@fragment
fn checker(in: Fragment, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  let phase = 16 * in.uv + 0.25;
  let waves = clamp((abs(fract(phase) - 0.5) - 0.25) / max(fwidth(phase), vec2f(1e-6)) * 2, vec2f(-1), vec2f(1));
  let tint = vec3f(0.05 + 0.5 * saturate(in.uv), 0.35);
  return toDisplay(shade(in, isFront, mix(tint * tint, vec3f(0.9), 0.5 + 0.5 * waves.x * waves.y)));
}

// The reflection of parallel bars. They break where normals jump, and kink where curvature does.
@fragment
fn zebra(in: Fragment, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  let phase = 3 * asin(clamp(reflect(-direction(in.toEye), direction(in.normal)).y, -1, 1));
  let bar = saturate((abs(fract(phase) - 0.5) - 0.25) / max(fwidth(phase), 1e-5) + 0.5);
  return toDisplay(mix(vec3f(0.015), 0.45 + 0.5 * shade(in, isFront, vec3f(1)), bar));
}

// Sections at even depths towards the viewer. They have a corner wherever the surface has a crease.
@fragment
fn contours(in: Fragment, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  let level = 70 * dot(in.position, scene.toView[2]) / scene.size;
  let pixels = abs(fract(level) - 0.5) / max(fwidth(level), 1e-6);
  return toDisplay(shade(in, isFront, mix(vec3f(0.03), vec3f(0.8), smoothstep(0.3, 1.2, pixels))));
}

// Mean curvature: red where convex, blue where concave. The texture coordinates are the principal curvatures.
@fragment
fn curvature(in: Fragment, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  let mean = (in.uv.x + in.uv.y) / 2 * scene.size;
  let strength = abs(mean) / (abs(mean) + 12);
  let colour = mix(vec3f(0.85), select(vec3f(0.0, 0.12, 0.8), vec3f(0.8, 0.02, 0.0), mean > 0), strength * (2 - strength));
  return toDisplay(mix(colour, shade(in, isFront, colour), 0.6));
}
