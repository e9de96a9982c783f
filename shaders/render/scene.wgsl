// Positions are relative to the tessellator's origin. `toView` has the camera's right, up and back as its columns.
struct Scene { viewProjection: mat4x4f, toView: mat3x3f, eye: vec3f, size: f32 }
@group(0) @binding(0) var<uniform> scene: Scene;

// WGSL leaves `pow` of zero undefined.
fn toDisplay(linear: vec3f) -> vec4f { return vec4f(pow(clamp(linear, vec3f(1e-9), vec3f(1)), vec3f(1 / 2.2)), 1); }

// Unlike `normalize`, it takes zero.
fn direction(a: vec3f) -> vec3f { return a * inverseSqrt(max(dot(a, a), 1e-36)); }
