// Turns the profile of a tile that is made of pieces into bands. Each direction may make half of the error.

// For the zoom pass, the middle lines stand for the whole tile, and a cell's hull allows for what they leave out.
const ZOOM_SLIDING = 0.5;

fn typicalBend(tile: u32) -> vec3f {
  var most = vec3f(0);
  for (var line = i32(HALF_LINES) - 2; line < i32(HALF_LINES) + 2; line++) {
    most = max(most, vec3f(lineBend(tile, 0, line), 0, lineBend(tile, 1, line)));
  }
  return most;
}

// The square of the density that a line needs, at the least tolerance along it.
fn lineNeed(tile: u32, axis: u32, line: i32) -> f32 {
  var tolerance = 3e38;
  var start = 0.0;
  for (var k = 0; start < lineEnd(line); k++) {
    start = reaches[k].x;
    tolerance = select(tolerance, min(tolerance, reaches[k].y), start > lineEnd(line - 1));
  }
  return lineBend(tile, axis, line) / (4 * tolerance);
}

// A stretch is some lines in a row: its end, its width, the greatest square of a density that it needs, and that need's integral.
var<private> stretches: array<vec4f, LINES + MOST_REACHES>;

// A bend that is short makes little error, however tight: no more than a quarter of its integral times the segment.
fn segmentsIn(stretch: vec4f) -> f32 { return select(clamp(ceil(stretch.y * sqrt(stretch.z)), 1, 1e6), 1, stretch.y * stretch.w <= 0.5); }

fn joined(a: vec4f, b: vec4f) -> vec4f { return vec4f(b.x, a.y + b.y, max(a.z, b.z), a.w + b.w); }

// For the low and the high end: the lines that one segment can cross, then the need that stands for them. That segment
// starts on the surface, so a bend errs only by its distance from the end. But a crease there would tilt the segment's
// normals, so its whole turn counts too.
fn rimsOf(tile: u32, axis: u32) -> mat2x2f {
  var rims = mat2x2f();
  var most = vec2f(0);
  var total = vec2f(0);
  var moment = vec2f(0);
  var start = 0.0;
  var end = lineEnd(0);
  for (var line = 0; line < i32(HALF_LINES); line++) {
    let needs = vec2f(lineNeed(tile, axis, line), lineNeed(tile, axis, i32(LINES) - 1 - line));
    most = max(most, needs);
    total += needs * (end - start);
    moment += needs * (end * end - start * start) / 2;
    let load = min(most * end * end, max(16 * moment, total * end / 2));
    let isRim = (load <= vec2f(1)) | vec2(line == 0);
    rims = mat2x2f(select(rims[0], vec2f(f32(line + 1)), isRim), select(rims[1], select(most, load / (end * end), load <= vec2f(1)), isRim));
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

// The two rims, and between them each line, cut where a reach ends. Returns how many there are.
fn findStretches(tile: u32, axis: u32) -> u32 {
  let rims = rimsOf(tile, axis);
  var line = i32(rims[0].x);
  var start = lineEnd(line - 1);
  stretches[0] = vec4f(start, start, rims[1].x, rims[1].x * start);
  var count = 1u;
  for (var k = 0; line < i32(LINES) - i32(rims[0].y);) {
    let end = min(lineEnd(line), reaches[k].x);
    let need = lineBend(tile, axis, line) / (4 * reaches[k].y);
    stretches[count] = vec4f(end, end - start, need, need * (end - start));
    count += u32(end > start);
    start = max(start, end);
    k += i32((reaches[k].x <= end) & (end < 1));
    line += i32(lineEnd(line) <= end);
  }
  stretches[count] = vec4f(1, 1 - start, rims[1].y, rims[1].y * (1 - start));
  return count + 1;
}

// Writes the bands of one axis. Returns their segments, and 1 if they need more than they may have.
fn writeReaches(tile: u32, axis: u32, bands: u32, bend: vec3f) -> vec2u {
  let count = joinStretches(findStretches(tile, axis));
  var total = 0.0;
  for (var k = 0u; k < count; k++) { total += segmentsIn(stretches[k]); }
  let least = tileWord(tile, TILE_LEAST);
  let share = select(1, f32(MOST_SEGMENTS - TILE_BANDS) / total, total > f32(MOST_SEGMENTS));
  var band = 0u;
  for (var k = 0u; k < count; k++) {
    band = bandAfter(band, u32(stretches[k].x * f32(LATTICE)), u32(ceil(share * segmentsIn(stretches[k]))));
    plan[bands + k] = select(band, evenBand(least * u32(total)), total < f32(least));
  }
  return vec2u(countOf(band), u32(share < 1));
}
