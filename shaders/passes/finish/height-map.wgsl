@group(1) @binding(0) var heightMap: texture_2d<f32>;
@group(1) @binding(1) var heightSampler: sampler;

fn displace(position: vec3f, normal: vec3f, uv: vec2f) -> f32 {
  return frame.amplitude * textureSampleLevel(heightMap, heightSampler, uv, 0).r;
}
