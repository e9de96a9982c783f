// Shadings that need to know a triangle's corners or its patch. They read the tessellator's buffers themselves.
@group(1) @binding(0) var<uniform> frame: Frame;
@group(1) @binding(1) var<storage> tables: array<u32>;
@group(1) @binding(2) var<storage> plan: array<u32>;
@group(1) @binding(3) var<storage> vertices: array<vec4f>;
@group(1) @binding(4) var<storage> indices: array<u32>;

fn pull(index: u32, uv: vec2f) -> Fragment {
  let a = vertices[2 * indices[index]];
  return project(a.xyz, vec3f(a.w, vertices[2 * indices[index] + 1].xy), uv);
}

@vertex
fn withCorners(@builtin(vertex_index) index: u32) -> Fragment {
  return pull(index, vec2f(f32(index % 3 == 1), f32(index % 3 == 2)));
}

@vertex
fn withPatch(@builtin(vertex_index) index: u32) -> Fragment {
  var triangle = index / 3;
  if (frame.copyCount > 0) { triangle = sourceTriangle(copyHolding(triangle, COPY_TRIANGLE), triangle); }
  let tile = tileWord(itemHolding(triangle, TRIANGLES, 0, frame.tileCount), TILE_IN_PLACE);
  // Multiples of two irrational numbers, in fixed point, keep the colours of neighbours apart.
  return pull(index, vec2f((tileWord(tile, TILE_PATCH) * vec2u(0x9e3779b9, 0x6a09e667)) >> vec2u(16)) / 65536);
}

@fragment
fn wire(in: Fragment, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  let shares = vec3f(in.uv, 1 - in.uv.x - in.uv.y);
  let pixels = shares / max(fwidth(shares), vec3f(1e-6));
  let fill = smoothstep(0.0, 0.9, min(pixels.x, min(pixels.y, pixels.z)));
  return toDisplay(shade(in, isFront, mix(vec3f(0.02, 0.05, 0.1), vec3f(0.72, 0.78, 0.85), fill)));
}

@fragment
fn patches(in: Fragment, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  let hue = 0.5 + 0.4 * cos(6.2832 * (in.uv.x + vec3f(0, 0.33, 0.67)));
  return toDisplay(shade(in, isFront, hue * hue * (0.7 + 0.5 * in.uv.y) + 0.06));
}
