// A user's `fn surface(uv: vec2f) -> vec3f`, differentiated by the quartic through five of its points.
// A record holds an origin, the span's (u0, v0, u1, v1) in the patch, the origin in model coordinates, and the numbers.
const STENCIL_STEP = 1.0 / 32;

var<private> spanAt: u32;
var<private> spanRect: vec4f;
var<private> rowV: f32;

// Number `index` of the patch that is being evaluated.
fn parameter(index: u32) -> f32 { return records[spanAt + 3 + index / 4][index % 4]; }

fn selectSpan(at: u32) {
  spanAt = at;
  spanRect = records[at + 1];
}

fn selectRow(v: f32) { rowV = v; }

fn spanPoint(at: vec2f) -> vec3f { return surface(mix(spanRect.xy, spanRect.zw, at)); }

// The first and second derivative along `axis`. The stencil shifts so as to stay within the span.
fn differentiate(at: vec2f, axis: vec2f) -> mat2x3f {
  let t = dot(at, axis);
  let x = (t - clamp(t, 2 * STENCIL_STEP, 1 - 2 * STENCIL_STEP)) / STENCIL_STEP;
  let step = axis * STENCIL_STEP;
  let centre = at - x * step;
  let middle = spanPoint(centre);
  let near = mat2x3f(spanPoint(centre + step) - middle, spanPoint(centre - step) - middle);
  let far = mat2x3f(spanPoint(centre + 2 * step) - middle, spanPoint(centre - 2 * step) - middle);
  let odd = mat2x3f(near[0] - near[1], far[0] - far[1]);
  let even = mat2x3f(near[0] + near[1], far[0] + far[1]);
  let c = mat4x3f(odd * vec2f(8, -1) / 12, even * vec2f(16, -1) / 24, odd * vec2f(-2, 1) / 12, even * vec2f(-4, 1) / 24);
  return mat2x3f(
    c * vec4f(1, 2 * x, 3 * x * x, 4 * x * x * x) / STENCIL_STEP,
    c * vec4f(0, 2, 6 * x, 12 * x * x) / (STENCIL_STEP * STENCIL_STEP),
  );
}

fn evaluate(u: f32) -> Jet {
  let at = vec2f(u, rowV);
  let alongU = differentiate(at, vec2f(1, 0));
  let alongV = differentiate(at, vec2f(0, 1));
  let low = max(at - STENCIL_STEP, vec2f(0));
  let high = min(at + STENCIL_STEP, vec2f(1));
  let twist = spanPoint(high) - spanPoint(vec2f(low.x, high.y)) - spanPoint(vec2f(high.x, low.y)) + spanPoint(low);
  let size = high - low;
  return Jet(spanPoint(at) - records[spanAt + 2].xyz, alongU[0], alongV[0], alongU[1], twist / (size.x * size.y), alongV[1]);
}
