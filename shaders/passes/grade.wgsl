// Gives a tile that is made of pieces graded bands, in place of those of the rate pass.
@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = programWord(PROGRAM, PROGRAM_TILE) + threadIndex(id);
  if (tile >= programWord(PROGRAM + 1, PROGRAM_TILE)) { return; }
  let sight = sightOfTile(tile);
  if (isCulled(sight) | isFlat(tile, sight)) { return; }
  reaches[0] = vec2f(1, sight.tolerance);
  var most = vec2u(0);
  for (var axis = 0u; axis < 2; axis++) { most = max(most, writeReaches(tile, axis, tileAt(tile, STATE_WANTED + axis * TILE_BANDS), vec3f(0))); }
  for (var k = 0u; k < 2 * TILE_BANDS; k++) { plan[tileAt(tile, STATE_BANDS + k)] = plan[tileAt(tile, STATE_WANTED + k)]; }
  noteFinest(tile, sight, f32(most.x + most.y * MOST_SEGMENTS));
}
