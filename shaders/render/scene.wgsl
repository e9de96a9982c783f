// Positions are relative to the tessellator's origin. `toView` has the camera's right, up and back as its columns.
struct Scene { viewProjection: mat4x4f, toView: mat3x3f, eye: vec3f, size: f32 }
@group(0) @binding(0) var<uniform> scene: Scene;

fn toDisplay(linear: vec3f) -> vec4f { return vec4f(pow(saturate(linear), vec3f(1 / 2.2)), 1); }
