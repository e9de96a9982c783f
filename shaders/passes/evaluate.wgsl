// Answers the queries (patch, u, v) whose patches have this pipeline's program. src/gpu/evaluator.ts gives the layouts.
struct Batch { unitArea: f32, count: u32, patchCount: u32 }

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage> tables: array<u32>;
@group(0) @binding(2) var<storage> records: array<vec4f>;
@group(0) @binding(3) var<storage> queries: array<f32>;
@group(0) @binding(4) var<storage, read_write> results: array<vec4f>;

override PROGRAM: u32 = 0;

// Nearer to a pole than this share of a span, f32 second derivatives are mostly rounding, so curvature is extrapolated.
const CURVATURE_STEP = 1.0 / 24;
const RESULT_SIZE = 7u;

// The interval among the breaks at `tables[at]` that holds x: its number, the place within it, and its width.
fn locate(at: u32, count: u32, x: f32) -> vec3f {
  var range = vec2u(0, count);
  while (range.y - range.x > 1) {
    let middle = (range.x + range.y) / 2;
    range = select(vec2u(range.x, middle), vec2u(middle, range.y), bitcast<f32>(tables[at + middle]) <= x);
  }
  let ends = bitcast<vec2f>(vec2u(tables[at + range.x], tables[at + range.y]));
  let width = max(ends.y - ends.x, 1e-12);
  return vec3f(f32(range.x), select(saturate((x - ends.x) / width), 1, x >= ends.y), width);
}

// Compares bits, as WGSL may assume that no number is NaN.
fn isWithin(x: f32, most: f32) -> bool { return (bitcast<u32>(x) <= bitcast<u32>(most)) | (bitcast<u32>(x) == 0x80000000); }

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = id.x + id.y * DISPATCH_ROW * WORKGROUP;
  if (index >= batch.count) { return; }
  let query = vec3f(queries[3 * index], queries[3 * index + 1], queries[3 * index + 2]);
  let out = RESULT_SIZE * index;
  if (!(isWithin(query.x, f32(batch.patchCount - 1)) & (query.x == floor(query.x)) & isWithin(query.y, 1) & isWithin(query.z, 1))) {
    for (var k = 0u; k < RESULT_SIZE; k++) { results[out + k] = vec4f(0); }
    return;
  }
  let entry = 4 * u32(query.x);
  if (tables[entry] != PROGRAM) { return; }
  let spans = vec2u(tables[entry + 1], tables[entry + 2]);
  let breaks = tables[entry + 3];
  let u = locate(breaks, spans.x, query.y);
  let v = locate(breaks + spans.x + 1, spans.y, query.z);
  let record = tables[breaks + spans.x + spans.y + 2 + u32(v.x) * spans.x + u32(u.x)];
  let uv = vec2f(u.y, v.y);
  selectSpan(record);

  // Turn 0 is the point itself. Turns 1 to 3 extrapolate the curvatures near a pole, and 4 to 6 the normal at one.
  var own: Jet;
  var normal = vec3f(0);
  var curvatures = vec2f(0);
  var away = vec2f(0);
  var turns = 1u;
  for (var turn = 0u; turn < turns; turn++) {
    let probe = select(turn, turn - 3, turn > 3);
    let at = uv + f32(probe) * select(CURVATURE_STEP * inwards(uv), ESCAPE_STEP * away, turn > 3);
    var jet = jetAt(at);
    if (turn == 0) { own = jet; }
    if (CARRIED) { jet = shapeJet(at.x); }
    let plain = plainNormal(jet, batch.unitArea);
    let principal = principalCurvatures(jet, plain);
    if (turn == 0) {
      away = escapeDirection(jet, uv);
      let isSingular = isThinnerThan(jet, SINGULAR, batch.unitArea);
      let fromPole = select(uv.y, uv.x, dot(jet.u, jet.u) > dot(jet.v, jet.v));
      let isNearSide = min(fromPole, 1 - fromPole) < CURVATURE_STEP;
      turns = select(select(1u, 4u, isNearSide & isThinnerThan(jet, 2 * CURVATURE_STEP, batch.unitArea)), 7u, isSingular);
      normal = select(plain, vec3f(0), isSingular);
      curvatures = select(vec2f(0), principal, turns == 1);
    } else if (turn <= 3) {
      curvatures += extrapolation(probe) * principal;
    } else {
      normal += extrapolation(probe) * plain;
    }
  }

  let jet = scaleJet(own, 1 / vec2f(u.z, v.z));
  let k = vec2f(max(curvatures.x, curvatures.y), min(curvatures.x, curvatures.y));
  results[out] = vec4f(records[record].xyz + jet.s, 1);
  results[out + 1] = vec4f(unitOr(normal, vec3f(0, 0, 1)), 0);
  results[out + 2] = vec4f(jet.u, k.x);
  results[out + 3] = vec4f(jet.v, k.y);
  results[out + 4] = vec4f(jet.uu, k.x * k.y);
  results[out + 5] = vec4f(jet.uv, (k.x + k.y) / 2);
  results[out + 6] = vec4f(jet.vv, 0);
}
