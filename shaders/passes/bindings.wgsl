// Every pass declares the same bindings and uses a few.
// Hot loops test at their end: SwiftShader runs the body of any other once more, with all its threads masked.
@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var<storage> tables: array<u32>;
@group(0) @binding(2) var<storage> records: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> surveys: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> plan: array<u32>;
@group(0) @binding(5) var<storage, read_write> indirect: array<u32>;
@group(0) @binding(8) var<storage, read_write> planning: array<u32>;

// Which of the model's programs this pipeline evaluates.
override PROGRAM: u32 = 0;

// Large dispatches fold into rows, to stay within the limit on workgroups in one dimension.
fn threadIndex(id: vec3u) -> u32 { return id.x + id.y * DISPATCH_ROW * WORKGROUP; }

fn dispatchSize(threads: u32) -> vec3u {
  let workgroups = ceilDiv(threads, WORKGROUP);
  return vec3u(min(workgroups, DISPATCH_ROW), ceilDiv(workgroups, DISPATCH_ROW), 1);
}

// A place in `indirect`.
fn dispatchAt(slot: u32) -> u32 { return DRAW_WORDS * (frame.groupCount + 1) + 3 * slot; }
