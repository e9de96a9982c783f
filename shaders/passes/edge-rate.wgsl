fn bandsAlong(side: u32) -> u32 { return tileAt(side >> 2, STATE_BANDS + (side & 1) * TILE_BANDS); }

// The first place after `start` on an edge where a band of one of its tiles ends.
fn nextBreak(firstUse: u32, start: u32) -> u32 {
  var end = i32(LATTICE);
  var user = firstUse;
  loop {
    let span = vec2i(spanOf(user));
    var at = bandsAlong(useWord(user, USE_SIDE));
    loop {
      let own = endOf(plan[at]);
      let place = (i32(own) - span.x) * i32(LATTICE) / (span.y - span.x);
      end = select(end, min(end, place), (own < LATTICE) & (place > i32(start)));
      at++;
      if (own >= LATTICE) { break; }
    }
    user = useWord(user, USE_SIBLING);
    if (user == NONE) { break; }
  }
  return u32(end);
}

// An edge breaks wherever a tile along it does, and is as fine as the finest of them. A collapsed edge has no segments.
fn rateEdge(edge: u32) {
  let copies = edgeWord(edge, EDGE_COPIES);
  let firstUse = edgeWord(edge, EDGE_USE);
  if (firstUse == NONE) { return; }
  var band = 0u;
  var drawn = 0u;
  var k = 0u;
  loop {
    let start = endOf(band);
    let end = select(LATTICE, nextBreak(firstUse, start), (k + 1 < MOST_EDGE_BANDS) & (copies > 0));
    var count = 0u;
    var user = firstUse;
    loop {
      let side = useWord(user, USE_SIDE);
      let span = spanOf(user);
      let ends = vec2u(placeOnTile(span, start), placeOnTile(span, end));
      count = max(count, segmentsOver(bandsAlong(side), min(ends.x, ends.y), max(ends.x, ends.y)));
      drawn |= plan[tileAt(side >> 2, STATE_DRAWN)];
      user = useWord(user, USE_SIBLING);
      if (user == NONE) { break; }
    }
    band = bandAfter(band, end, count * min(copies, 1));
    plan[edgeAt(edge, CUT_BANDS + k)] = band;
    k++;
    if (end >= LATTICE) { break; }
  }
  plan[edgeAt(edge, CUT_BAND_COUNT)] = k;
  plan[edgeAt(edge, CUT_SEGMENTS)] = countOf(band);
  plan[edgeAt(edge, CUT_VERTICES)] = drawn * copies * (countOf(band) - 1);
}

@compute @workgroup_size(WORKGROUP)
fn rateEdges(@builtin(global_invocation_id) id: vec3u) {
  if (threadIndex(id) < frame.edgeCount) { rateEdge(threadIndex(id)); }
}
