// Reads the tables of an assembly, which follow the prefix sums in `plan`. Many tiles may mark one placement as `seen`.
@group(0) @binding(13) var<storage, read_write> seen: array<atomic<u32>>;

fn partAt(part: u32, field: u32) -> u32 { return frame.partsAt + part * PART_WORDS + field; }
fn placementAt(placement: u32, field: u32) -> u32 { return frame.placementsAt + placement * PLACEMENT_WORDS + field; }
fn rangeAt(range: u32, field: u32) -> u32 { return frame.rangesAt + range * RANGE_WORDS + field; }
fn copyAt(copy: u32, field: u32) -> u32 { return frame.copiesAt + copy * COPY_WORDS + field; }

fn planFloat(at: u32) -> f32 { return bitcast<f32>(plan[at]); }
fn planVector(at: u32) -> vec3f { return bitcast<vec3f>(vec3u(plan[at], plan[at + 1], plan[at + 2])); }
fn planMatrix(at: u32) -> mat3x3f { return mat3x3f(planVector(at), planVector(at + 3), planVector(at + 6)); }

// The last record from `first` up to `end` in which a rising field is at most `value`. `at` is that field in record 0.
fn recordHolding(value: u32, at: u32, words: u32, first: u32, end: u32) -> u32 {
  var range = vec2u(first, end);
  while (range.y - range.x > 1) {
    let middle = (range.x + range.y) / 2;
    range = select(vec2u(range.x, middle), vec2u(middle, range.y), plan[at + middle * words] <= value);
  }
  return range.x;
}

// `field` is COPY_VERTEX or COPY_TRIANGLE.
fn copyHolding(value: u32, field: u32) -> u32 { return recordHolding(value, copyAt(0, field), COPY_WORDS, 0, frame.copyCount); }

// The triangle of the parts' own mesh that a placed one repeats.
fn sourceTriangle(copy: u32, triangle: u32) -> u32 {
  return groupStart(plan[copyAt(copy, COPY_GROUP)]) + triangle - plan[copyAt(copy, COPY_TRIANGLE)];
}
