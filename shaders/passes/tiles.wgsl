// Evaluates the inner vertices of the tiles of one program.
@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let share = shareOf(threadIndex(id), programWord(PROGRAM, PROGRAM_TILE), programWord(PROGRAM + 1, PROGRAM_TILE));
  let unitArea = frame.unitArea;
  let tile = selectTile(share.tile);
  let first = offsetOf(share.tile, VERTICES);
  let bands = tileAt(share.tile, STATE_BANDS);
  let firstColumns = nextBand(newRuler(bands));
  var rows = newRuler(bands + TILE_BANDS);
  for (var index = share.first; index < share.end; index += frame.lanes) {
    let run = runOf(share, index);
    rows = reach(rows, run.z + 1);
    let t = parameterOf(rows, run.z + 1);
    selectRow(mix(tile.rect.y, tile.rect.w, t));
    let rowStart = first + run.z * share.size.x;
    var i = run.x;
    // Each turn takes the vertices that share a band and a piece.
    for (var columns = firstColumns; i < run.y;) {
      var end = min(run.y, countOf(columns.band));
      if (PIECED) {
        let width = tile.rect.z - tile.rect.x;
        let stop = (seek(tile.rect.x + parameterOf(columns, i + 1) * width) - tile.rect.x) / width;
        let beyond = f32(countOf(columns.band)) - (columns.end - stop) / columns.step;
        end = min(end, max(i + 1, u32(max(ceil(beyond) - 1, 0))));
      }
      for (; i < end; i++) {
        let s = parameterOf(columns, i + 1);
        let jet = evaluate(tile.rect.x + s * (tile.rect.z - tile.rect.x));
        storeVertex(rowStart + i, tile, vec2f(s, t), jet, plainNormal(jet, unitArea));
      }
      if (!PIECED || i >= countOf(columns.band)) { columns = nextBand(columns); }
    }
  }
}
