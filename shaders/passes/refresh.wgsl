// Makes the records anew from the input's points. src/gpu/refresh.ts gives the tables.
// `points` are relative to the tessellator's origin: the inputs, then the rows of the stencils.
struct Stage { first: u32, count: u32, originHigh: vec3f, originLow: vec3f }

@group(0) @binding(0) var<uniform> stage: Stage;
@group(0) @binding(1) var<storage> tables: array<u32>;
@group(0) @binding(2) var<storage, read_write> points: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> records: array<vec4f>;
@group(0) @binding(4) var<storage> given: array<u32>;
@group(0) @binding(5) var<storage> matrices: array<mat4x4f>;

fn itemOf(id: vec3u) -> u32 { return id.x + id.y * DISPATCH_ROW * WORKGROUP; }

// The w of a slot is a weight or a count, which no point changes.
fn setSlot(slot: u32, xyz: vec3f) {
  records[slot].x = xyz.x;
  records[slot].y = xyz.y;
  records[slot].z = xyz.z;
}

// A coordinate that is not finite, or whose square would not be, is taken as the origin's.
@compute @workgroup_size(WORKGROUP)
fn load(@builtin(global_invocation_id) id: vec3u) {
  let point = itemOf(id);
  if (point >= stage.count) { return; }
  let bits = vec3u(given[3 * point], given[3 * point + 1], given[3 * point + 2]);
  let isSound = (bits & vec3u(0x7fffffff)) <= vec3u(bitcast<u32>(1e15f));
  let xyz = select(stage.originHigh, bitcast<vec3f>(select(vec3u(0), bits, isSound)), isSound);
  points[point] = vec4f((xyz - stage.originHigh) - stage.originLow, 0);
}

// A row is its first entry and where it goes, and an entry is a point and a weight.
fn rowValue(row: u32) -> vec3f {
  let first = tables[row];
  let end = tables[row + 2];
  let base = points[tables[first]].xyz;
  var sum = vec3f(0);
  var at = min(first + 2, end - 2);
  loop {
    sum += bitcast<f32>(tables[at + 1]) * (points[tables[at]].xyz - base);
    at += 2;
    if (at >= end) { break; }
  }
  return bitcast<f32>(tables[first + 1]) * base + sum;
}

@compute @workgroup_size(WORKGROUP)
fn rowsToPoints(@builtin(global_invocation_id) id: vec3u) {
  let row = stage.first + 2 * itemOf(id);
  if (itemOf(id) < stage.count) { points[tables[row + 1]] = vec4f(rowValue(row), 0); }
}

@compute @workgroup_size(WORKGROUP)
fn rowsToRecords(@builtin(global_invocation_id) id: vec3u) {
  let row = stage.first + 2 * itemOf(id);
  if (itemOf(id) < stage.count) { setSlot(tables[row + 1], rowValue(row)); }
}

fn netRow(at: u32, origin: vec3f) -> mat4x3f {
  return mat4x3f(points[tables[at]].xyz - origin, points[tables[at + 1]].xyz - origin, points[tables[at + 2]].xyz - origin, points[tables[at + 3]].xyz - origin);
}

fn setNetRow(slot: u32, rows: array<mat4x3f, 4>, weights: vec4f) {
  let row = rows[0] * weights.x + rows[1] * weights.y + rows[2] * weights.z + rows[3] * weights.w;
  setSlot(slot, row[0]);
  setSlot(slot + 1, row[1]);
  setSlot(slot + 2, row[2]);
  setSlot(slot + 3, row[3]);
}

// A net is its slot, its base or NONE, its two matrices, and 16 points.
@compute @workgroup_size(WORKGROUP)
fn nets(@builtin(global_invocation_id) id: vec3u) {
  if (itemOf(id) >= stage.count) { return; }
  let at = stage.first + 20 * itemOf(id);
  let slot = tables[at];
  let base = tables[at + 1];
  let alongU = matrices[tables[at + 2]];
  let alongV = matrices[tables[at + 3]];
  let origin = points[tables[at + 9]].xyz;
  let rows = array(netRow(at + 4, origin) * alongU, netRow(at + 8, origin) * alongU, netRow(at + 12, origin) * alongU, netRow(at + 16, origin) * alongU);
  setSlot(slot, origin - select(points[select(base, 0, base == NONE)].xyz, vec3f(0), base == NONE));
  setNetRow(slot + 1, rows, alongV[0]);
  setNetRow(slot + 5, rows, alongV[1]);
  setNetRow(slot + 9, rows, alongV[2]);
  setNetRow(slot + 13, rows, alongV[3]);
}
