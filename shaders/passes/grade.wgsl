// Turns the profile of a tile that is made of pieces into bands, in place of those of the rate pass.
// Each direction may make half of the error.

// A stretch is some lines in a row: its end, its width, the greatest square of a density that it needs, and that need's integral.
var<private> stretches: array<vec4f, LINES>;

// A bend that is short makes little error, however tight: no more than a quarter of its integral times the segment.
fn segmentsIn(stretch: vec4f) -> f32 { return select(max(1, ceil(stretch.y * sqrt(stretch.z))), 1, stretch.y * stretch.w <= 0.5); }

fn joined(a: vec4f, b: vec4f) -> vec4f { return vec4f(b.x, a.y + b.y, max(a.z, b.z), a.w + b.w); }

// For the low and the high end: the lines that one segment can cross, then the need that stands for them. That segment
// starts on the surface, so a bend errs only by its distance from the end. But a crease there would tilt the segment's
// normals, so its whole turn counts too.
fn rimsOf(tile: u32, axis: u32, scale: f32) -> mat2x2f {
  var rims = mat2x2f(vec2f(1), scale * vec2f(lineBend(tile, axis, 0), lineBend(tile, axis, i32(LINES) - 1)));
  var most = vec2f(0);
  var total = vec2f(0);
  var moment = vec2f(0);
  var start = 0.0;
  var end = lineEnd(0);
  for (var line = 0; line < i32(HALF_LINES); line++) {
    let needs = scale * vec2f(lineBend(tile, axis, line), lineBend(tile, axis, i32(LINES) - 1 - line));
    most = max(most, needs);
    total += needs * (end - start);
    moment += needs * (end * end - start * start) / 2;
    let load = min(most * end * end, max(16 * moment, total * end / 2));
    rims = mat2x2f(select(rims[0], vec2f(f32(line + 1)), load <= vec2f(1)), select(rims[1], load / (end * end), load <= vec2f(1)));
    start = end;
    end *= 2;
  }
  return rims;
}

// Joins neighbouring stretches while that is free, or there are too many. Returns how many are left.
fn joinStretches(given: u32) -> u32 {
  var count = given;
  while (count > 1) {
    var cheapest = vec2f(3e38, 0);
    for (var k = 1u; k < count; k++) {
      let cost = segmentsIn(joined(stretches[k - 1], stretches[k])) - segmentsIn(stretches[k - 1]) - segmentsIn(stretches[k]);
      cheapest = select(cheapest, vec2f(cost, f32(k - 1)), cost < cheapest.x);
    }
    if ((cheapest.x > 0) & (count <= TILE_BANDS)) { break; }
    let at = u32(cheapest.y);
    stretches[at] = joined(stretches[at], stretches[at + 1]);
    count--;
    for (var k = at + 1; k < count; k++) { stretches[k] = stretches[k + 1]; }
  }
  return count;
}

// Returns the segments that the axis needs.
fn gradeAxis(tile: u32, axis: u32, tolerance: f32) -> f32 {
  let scale = 1 / (4 * tolerance);
  let rims = rimsOf(tile, axis, scale);
  let first = i32(rims[0].x) - 1;
  let last = i32(LINES) - i32(rims[0].y);
  var start = 0.0;
  for (var line = first; line <= last; line++) {
    let end = select(lineEnd(line), 1, line == last);
    let need = select(select(scale * lineBend(tile, axis, line), rims[1].y, line == last), rims[1].x, line == first);
    stretches[line - first] = vec4f(end, end - start, need, need * (end - start));
    start = end;
  }
  let count = joinStretches(u32(last + 1 - first));

  var total = 0.0;
  for (var k = 0u; k < count; k++) { total += segmentsIn(stretches[k]); }
  let least = tileWord(tile, TILE_LEAST);
  let share = select(1, f32(MOST_SEGMENTS - TILE_BANDS) / total, total > f32(MOST_SEGMENTS));
  let at = tileAt(tile, STATE_WANTED + axis * TILE_BANDS);
  var band = 0u;
  for (var k = 0u; k < count; k++) {
    band = bandAfter(band, u32(stretches[k].x * f32(LATTICE)), u32(ceil(share * segmentsIn(stretches[k]))));
    let written = select(band, evenBand(least * u32(total)), total < f32(least));
    plan[at + k] = written;
    plan[at + k + STATE_BANDS - STATE_WANTED] = written;
  }
  return total;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = programWord(PROGRAM, PROGRAM_TILE) + threadIndex(id);
  if (tile >= programWord(PROGRAM + 1, PROGRAM_TILE)) { return; }
  let sight = sightOfTile(tile);
  if (isCulled(sight) | isFlat(tile, sight)) { return; }
  var finest = 0.0;
  for (var axis = 0u; axis < 2; axis++) { finest = max(finest, gradeAxis(tile, axis, sight.tolerance)); }
  noteFinest(tile, sight, finest);
}
