// Reads `tables` and `plan`. src/gpu/layout.ts defines Frame and the *_WORDS records.
fn tileWord(tile: u32, field: u32) -> u32 { return tables[tile * TILE_WORDS + field]; }
fn useWord(user: u32, field: u32) -> u32 { return tables[frame.usesAt + user * USE_WORDS + field]; }
fn edgeWord(edge: u32, field: u32) -> u32 { return tables[frame.edgesAt + edge * EDGE_WORDS + field]; }
fn jobWord(job: u32, field: u32) -> u32 { return tables[frame.jobsAt + job * JOB_WORDS + field]; }
fn programWord(program: u32, field: u32) -> u32 { return tables[frame.programsAt + program * PROGRAM_WORDS + field]; }

fn tableVector(at: u32) -> vec4f { return bitcast<vec4f>(vec4u(tables[at], tables[at + 1], tables[at + 2], tables[at + 3])); }
fn tileVector(tile: u32, field: u32) -> vec4f { return tableVector(tile * TILE_WORDS + field); }

// Places in `plan`.
fn tileAt(tile: u32, field: u32) -> u32 { return HEADER_WORDS + tile * STATE_WORDS + field; }
fn edgeAt(edge: u32, field: u32) -> u32 { return frame.edgeStatesAt + edge * CUT_WORDS + field; }

// The running total of one lane before an item. The items are the tiles, then the edges.
const VERTICES = 0u;
const TRIANGLES = 1u;
const BLOCKS = 2u;
fn offsetOf(item: u32, lane: u32) -> u32 {
  return plan[frame.chunksAt + 3 * (item / CHUNK) + lane] + plan[frame.offsetsAt + 3 * item + lane];
}

// The first triangle of a group, before any placing.
fn groupStart(group: u32) -> u32 { return offsetOf(tables[frame.groupsAt + group], TRIANGLES); }

// The last item from `first` up to `end` whose offset is at most `value`.
fn itemHolding(value: u32, lane: u32, first: u32, end: u32) -> u32 {
  var range = vec2u(first, end);
  while (range.y - range.x > 1) {
    let middle = (range.x + range.y) / 2;
    range = select(vec2u(range.x, middle), vec2u(middle, range.y), offsetOf(middle, lane) <= value);
  }
  return range.x;
}

fn ceilDiv(a: u32, b: u32) -> u32 { return (a + b - 1) / b; }
