// The survey of a tile that is made of pieces holds a bend for each line of u, then of v. Lines halve towards the sides.
const LINES = 2 * HALF_LINES;

fn lineEnd(line: i32) -> f32 {
  let near = select(ldexp(1.0, line - i32(HALF_LINES)), 0, line < 0);
  let far = select(1 - ldexp(1.0, i32(HALF_LINES) - 2 - line), 1, line >= i32(LINES) - 1);
  return select(far, near, line < i32(HALF_LINES));
}

fn lineBend(tile: u32, axis: u32, line: i32) -> f32 {
  let at = axis * LINES + u32(line);
  return surveys[tile * SURVEY_SIZE + at / 4][at & 3];
}

// What a part of the tile needs, for a close look. Lines whose whole bend is lost in the tolerance need nothing.
const DEMAND_SLIDING = 0.5;
var<private> demandTile: u32;

fn selectDemand(tile: u32) { demandTile = tile; }

fn overlaps(cell: vec4f, line: i32) -> vec2f { return max(min(vec2f(lineEnd(line)), cell.zw) - max(vec2f(lineEnd(line - 1)), cell.xy), vec2f(0)); }

fn demandSag(cell: vec4f) -> f32 {
  var total = 0.0;
  for (var line = 0; line < i32(LINES); line++) {
    total += dot(vec2f(lineBend(demandTile, 0, line), lineBend(demandTile, 1, line)), overlaps(cell, line));
  }
  return total * (cell.z - cell.x) / 2;
}

fn demandDensities(cell: vec4f, tolerance: f32) -> vec2f {
  var most = vec2f(0);
  for (var line = 0; line < i32(LINES); line++) {
    let bends = vec2f(lineBend(demandTile, 0, line), lineBend(demandTile, 1, line));
    let width = lineEnd(line) - lineEnd(line - 1);
    most = max(most, select(vec2f(0), bends, (overlaps(cell, line) > vec2f(0)) & (4 * bends * width * width > vec2f(tolerance / 4))));
  }
  return sqrt(most / (4 * tolerance));
}
