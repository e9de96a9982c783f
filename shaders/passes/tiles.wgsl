// Evaluates the inner vertices of the tiles of one program.

// The inner vertices of the current row, from column `first` up to `end`. `firstBand` holds the first.
fn fillRow(tile: Tile, rowStart: u32, t: f32, firstBand: Ruler, first: u32, end: u32, unitArea: f32) {
  let width = tile.rect.z - tile.rect.x;
  let firstUv = uvAt(tile, vec2f(0, t));
  let uvSlope = uvAt(tile, vec2f(1, t)) - firstUv;
  var columns = firstBand;
  var i = first;
  loop {
    let stop = min(countOf(columns.band), end);
    loop {
      let s = parameterOf(columns, i + 1);
      let u = tile.rect.x + s * width;
      if (PIECED && RUN < MOST_SEGMENTS) {
        let v = mix(tile.rect.y, tile.rect.w, t);
        seek(vec2f(u, v));
        selectRow(v);
      }
      let jet = shapeJet(u);
      storeVertex(rowStart + i, tile, vec2f(s, t), firstUv + s * uvSlope, jet, plainNormal(jet, unitArea));
      i++;
      if (i >= stop) { break; }
    }
    if (i >= end) { break; }
    columns = nextBand(columns);
  }
}

// The thread's runs from `first` up to `end`, as far as they lie between two columns. There is at least one vertex.
fn fillRuns(share: Share, tile: Tile, first: u32, end: u32, columnRange: vec2u) {
  let unitArea = frame.unitArea;
  let lanes = frame.lanes;
  let firstVertex = offsetOf(share.tile, VERTICES);
  let bands = tileAt(share.tile, STATE_BANDS);
  var columns = reach(newRuler(bands), columnRange.x + 1);
  var rows = newRuler(bands + TILE_BANDS);
  var index = first;
  loop {
    let run = runOf(share, index);
    if (RUN < MOST_SEGMENTS) { columns = reach(newRuler(bands), run.x + 1); }
    rows = reach(rows, run.z + 1);
    let t = parameterOf(rows, run.z + 1);
    selectRow(mix(tile.rect.y, tile.rect.w, t));
    fillRow(tile, firstVertex + run.z * share.size.x, t, columns, max(run.x, columnRange.x), min(run.y, columnRange.y), unitArea);
    index += lanes;
    if (index >= end) { break; }
  }
}

// The first inner column and row of a rectangle, and the first beyond it. Whole numbers leave no vertex between two,
// and the eighth keeps a division that is a little short from losing a step.
fn verticesIn(share: Share, tile: Tile, rect: vec4f) -> vec4u {
  let places = vec4u(saturate((rect - tile.rect.xyxy) / (tile.rect.zwzw - tile.rect.xyxy)) * f32(LATTICE) + 0.125);
  let bands = tileAt(share.tile, STATE_BANDS);
  let rows = bands + TILE_BANDS;
  let before = vec4u(gridCoordinate(bands, places.x), gridCoordinate(rows, places.y), gridCoordinate(bands, places.z), gridCoordinate(rows, places.w));
  return min((max(before, vec4u(1)) - 1) / SEGMENT, share.size.xyxy);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let share = shareOf(threadIndex(id), programWord(PROGRAM, PROGRAM_TILE), programWord(PROGRAM + 1, PROGRAM_TILE));
  if (share.first >= share.end) { return; }
  let tile = selectTile(share.tile);
  if (!PIECED || RUN < MOST_SEGMENTS) {
    fillRuns(share, tile, share.first, share.end, vec2u(0, MOST_SEGMENTS));
  } else {
    // A thread with whole rows goes piece by piece, so that it reads each net once.
    let count = pieceCount();
    var piece = 0u;
    loop {
      var range: vec4u;
      var isEmpty: bool;
      loop {
        range = verticesIn(share, tile, pieceRect(piece));
        range.y = share.first + frame.lanes * ceilDiv(max(range.y, share.first) - share.first, frame.lanes);
        range.w = min(range.w, share.end);
        isEmpty = any(range.xy >= range.zw);
        piece++;
        if (!isEmpty | (piece >= count)) { break; }
      }
      selectPiece(piece - 1);
      if (!isEmpty) { fillRuns(share, tile, range.y, range.w, range.xz); }
      if (piece >= count) { break; }
    }
  }
}
