// Evaluates the inner vertices of the tiles of one program.

// The thread's runs from `first` up to `end`, as far as they lie between two columns.
fn fillRuns(share: Share, tile: Tile, first: u32, end: u32, columnRange: vec2u) {
  let unitArea = frame.unitArea;
  let firstVertex = offsetOf(share.tile, VERTICES);
  let bands = tileAt(share.tile, STATE_BANDS);
  let firstColumns = reach(nextBand(newRuler(bands)), columnRange.x + 1);
  var rows = newRuler(bands + TILE_BANDS);
  for (var index = first; index < end; index += frame.lanes) {
    let run = runOf(share, index);
    rows = reach(rows, run.z + 1);
    let t = parameterOf(rows, run.z + 1);
    selectRow(mix(tile.rect.y, tile.rect.w, t));
    let rowStart = firstVertex + run.z * share.size.x;
    let last = min(run.y, columnRange.y);
    var i = max(run.x, columnRange.x);
    for (var columns = firstColumns; i < last; columns = nextBand(columns)) {
      for (let stop = min(last, countOf(columns.band)); i < stop; i++) {
        let s = parameterOf(columns, i + 1);
        let u = tile.rect.x + s * (tile.rect.z - tile.rect.x);
        if (PIECED && RUN < MOST_SEGMENTS) {
          let v = mix(tile.rect.y, tile.rect.w, t);
          seek(vec2f(u, v));
          selectRow(v);
        }
        let jet = shapeJet(u);
        storeVertex(rowStart + i, tile, vec2f(s, t), jet, plainNormal(jet, unitArea));
      }
    }
  }
}

// The first inner column and row of a rectangle, and the first beyond it. Whole numbers leave no vertex between two.
fn verticesIn(share: Share, tile: Tile, rect: vec4f) -> vec4u {
  let places = vec4u(saturate((rect - tile.rect.xyxy) / (tile.rect.zwzw - tile.rect.xyxy)) * f32(LATTICE));
  let bands = tileAt(share.tile, STATE_BANDS);
  let rows = bands + TILE_BANDS;
  let before = vec4u(gridCoordinate(bands, places.x), gridCoordinate(rows, places.y), gridCoordinate(bands, places.z), gridCoordinate(rows, places.w));
  return min((max(before, vec4u(1)) - 1) / SEGMENT, share.size.xyxy);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let share = shareOf(threadIndex(id), programWord(PROGRAM, PROGRAM_TILE), programWord(PROGRAM + 1, PROGRAM_TILE));
  let tile = selectTile(share.tile);
  if (!PIECED || RUN < MOST_SEGMENTS) {
    fillRuns(share, tile, share.first, share.end, vec2u(0, MOST_SEGMENTS));
  } else {
    // A thread with whole rows goes piece by piece, so that it reads each net once.
    let count = select(0, pieceCount(), share.first < share.end);
    for (var piece = 0u; piece < count;) {
      var range = vec4u(0);
      var isEmpty = true;
      for (; isEmpty & (piece < count); piece++) {
        range = verticesIn(share, tile, pieceRect(piece));
        range.y = share.first + frame.lanes * ceilDiv(max(range.y, share.first) - share.first, frame.lanes);
        range.w = min(range.w, share.end);
        isEmpty = any(range.xy >= range.zw);
      }
      selectPiece(piece - 1);
      fillRuns(share, tile, range.y, select(range.w, 0, isEmpty), range.xz);
    }
  }
}
