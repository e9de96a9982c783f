// A tile's triangles are those of its inner grid, then those that stitch each of its four sides to that grid.

fn firstTriangle(tile: u32) -> u32 { return offsetOf(tileWord(tile, TILE_PLACE), TRIANGLES); }

@compute @workgroup_size(WORKGROUP)
fn fillGrids(@builtin(global_invocation_id) id: vec3u) {
  let share = shareOf(threadIndex(id), 0, frame.tileCount);
  let columns = share.size.x;
  let end = min(share.end, share.runsPerRow * (share.size.y - 1));
  if ((share.first >= end) | (columns < 2)) { return; }
  let firstVertex = offsetOf(share.tile, VERTICES);
  let first = firstTriangle(share.tile);
  let lanes = frame.lanes;
  var index = share.first;
  loop {
    let run = runOf(share, index);
    let rowVertex = firstVertex + run.z * columns;
    let stop = rowVertex + min(run.y, columns - 1);
    let shift = first - 2 * (firstVertex + run.z);
    var corner = rowVertex + run.x;
    // The last column starts no cell.
    if (RUN > 1 || corner < stop) {
      loop {
        let above = corner + columns;
        let triangle = shift + corner + corner;
        indices[triangle] = Triangle(corner, corner + 1, above + 1);
        indices[triangle + 1] = Triangle(corner, above + 1, above);
        corner++;
        if (corner >= stop) { break; }
      }
    }
    index += lanes;
    if (index >= end) { break; }
  }
}

// Vertices from `first` to `last`. Number k is base + k stride, but for those at the two ends.
struct Line { first: u32, last: u32, base: u32, stride: u32, ends: vec2u }

// For any but the first.
fn vertexOn(line: Line, k: u32) -> u32 { return select(line.base + k * line.stride, line.ends.y, k == line.last); }

// The vertices of a use, in the direction of its side or against it. Strides wrap round to go backwards.
fn lineOfUse(user: u32, against: u32) -> Line {
  let directed = useWord(user, USE_EDGE);
  let count = plan[edgeAt(directed >> 1, CUT_SEGMENTS)];
  let before = offsetOf(frame.tileCount + (directed >> 1), VERTICES) + useWord(user, USE_COPY) * (count - 1) - 1;
  let backwards = (directed ^ against) & 1;
  let ends = vec2u(useWord(user, USE_VERTICES + against), useWord(user, USE_VERTICES + 1 - against));
  return Line(0, count, before + backwards * count, 1 - 2 * backwards, ends);
}

// The outermost line of the inner grid along a side.
fn lineOfGrid(tile: u32, side: u32, size: vec2u) -> Line {
  let corners = offsetOf(tile, VERTICES) + vec4u(0, size.x - 1, size.x * size.y - 1, size.x * (size.y - 1));
  let stride = vec4u(1, size.x, 0xffffffff, 0 - size.x)[side];
  return Line(1, size[side & 1], corners[side] - stride, stride, vec2u(corners[side], corners[(side + 1) & 3]));
}

// One thread zips a side to a rail, always advancing on the one whose next vertex comes first. The rail is the inner
// grid, or in a strip the opposite side.
@compute @workgroup_size(WORKGROUP)
fn stitchSides(@builtin(global_invocation_id) id: vec3u) {
  // Four neighbouring threads take opposite sides of two tiles, which are of much the same length.
  let thread = threadIndex(id);
  let tile = 2 * (thread >> 3) + ((thread >> 1) & 1);
  let side = 2 * (thread & 1) + ((thread >> 2) & 1);
  if (tile >= frame.tileCount) { return; }
  let strip = plan[tileAt(tile, STATE_STRIP)];
  if ((plan[tileAt(tile, STATE_DRAWN)] == 0) | ((strip != GRID) & (strip != side))) { return; }

  let firstUse = tileWord(tile, TILE_USES + side);
  let endUse = tileWord(tile, TILE_USES + side + 1);
  var triangle = firstTriangle(tile);
  var rail: Line;
  var railBands: u32;
  if (strip == GRID) {
    let size = innerSize(tile);
    rail = lineOfGrid(tile, side, size);
    railBands = tileAt(tile, STATE_BANDS + (side & 1) * TILE_BANDS);
    triangle += 2 * (size.x - 1) * (size.y - 1) + ((side + 1) >> 1) * (size.x - 1) + (side >> 1) * (size.y - 1);
    for (var user = tileWord(tile, TILE_USES); user < firstUse; user++) { triangle += plan[edgeAt(useWord(user, USE_EDGE) >> 1, CUT_SEGMENTS)]; }
  } else {
    let opposite = tileWord(tile, TILE_USES + (side ^ 2));
    rail = lineOfUse(opposite, 1);
    railBands = edgeAt(useWord(opposite, USE_EDGE) >> 1, CUT_BANDS);
  }
  let railLength = (rail.first + rail.last) * SEGMENT;

  var at = rail.first;
  var inner = rail.ends.x;
  var outer = useWord(firstUse, USE_VERTICES);
  var coordinate = 0u;
  var user = firstUse;
  loop {
    let line = lineOfUse(user, 0);
    let directed = useWord(user, USE_EDGE);
    let isReversed = (directed & 1) == 1;
    let bands = edgeAt(directed >> 1, CUT_BANDS);
    let bandCount = plan[edgeAt(directed >> 1, CUT_BAND_COUNT)];
    let span = spanOf(user);
    var k = 0u;
    var step = 0u;
    loop {
      let index = select(step, bandCount - 1 - step, isReversed);
      let band = vec2u(select(0, plan[bands + max(index, 1) - 1], index > 0), plan[bands + index]);
      let reached = gridCoordinate(railBands, placeOnTile(span, endOf(select(band.y, band.x, isReversed))));
      let goal = select(reached, railLength - reached, side >= 2);
      let end = k + countOf(band.y - band.x);
      let stride = (goal - coordinate) / max(end - k, 1);
      // After the side's last vertex, the rest of the rail.
      let isLast = (step + 1 == bandCount) & (user + 1 == endUse);
      let railEnd = select(0, rail.last, isLast);
      for (coordinate += stride; (k < end) | (at < railEnd); triangle++) {
        let onRail = (at < rail.last) & ((k == end) | (coordinate > (at + 1) * SEGMENT));
        let next = select(vertexOn(line, k + 1), vertexOn(rail, at + 1), onRail);
        indices[triangle] = Triangle(outer, next, inner);
        at += u32(onRail);
        k += u32(!onRail);
        coordinate += select(stride, 0, onRail);
        inner = select(inner, next, onRail);
        outer = select(next, outer, onRail);
      }
      coordinate = goal;
      step++;
      if (step >= bandCount) { break; }
    }
    user++;
    if (user >= endUse) { break; }
  }
}
