// Decides how a tile is filled: with a grid and a ring of triangles round it, or as one strip between opposite sides.
fn shapeTile(tile: u32) {
  var sides = vec4u(0);
  var bandCounts = vec4u(0);
  for (var side = 0u; side < 4; side++) {
    for (var user = tileWord(tile, TILE_USES + side); user < tileWord(tile, TILE_USES + side + 1); user++) {
      let edge = useWord(user, USE_EDGE) >> 1;
      sides[side] += plan[edgeAt(edge, CUT_SEGMENTS)];
      bandCounts[side] += plan[edgeAt(edge, CUT_BAND_COUNT)];
    }
  }
  let bands = tileAt(tile, STATE_BANDS);
  let counts = vec2u(segmentsOf(bands), segmentsOf(bands + TILE_BANDS));
  let one = vec4u(1);
  let fits = (counts.yxyx == one) & (sides.yzwx == one) & (sides.wxyz == one) & (bandCounts.zwxy == one);
  let choices = select(vec4u(GRID), vec4u(0, 1, 2, 3), fits);
  let strip = min(min(choices.x, choices.y), min(choices.z, choices.w));
  let isGrid = strip == GRID;
  if (isGrid & (counts.x == 1)) { plan[bands] = evenBand(2); }
  if (isGrid & (counts.y == 1)) { plan[bands + TILE_BANDS] = evenBand(2); }
  let size = select(vec2u(0), max(counts - 1, vec2u(1)), isGrid);
  plan[tileAt(tile, STATE_STRIP)] = strip;
  plan[tileAt(tile, STATE_SIZE)] = size.x;
  plan[tileAt(tile, STATE_SIZE + 1)] = size.y;
  // A polygon has two triangles for each inner vertex and one for each side, less two.
  plan[tileAt(tile, STATE_TRIANGLES)] = 2 * size.x * size.y + dot(sides, one) - 2;
}

@compute @workgroup_size(WORKGROUP)
fn shapeTiles(@builtin(global_invocation_id) id: vec3u) {
  if (threadIndex(id) < frame.tileCount) { shapeTile(threadIndex(id)); }
}
