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
