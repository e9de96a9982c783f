// The first level of the prefix sums: offsets within each chunk of items, and the chunk's total.

// Sums stop here rather than wrap round. It is far above any budget.
fn plus(a: vec3u, b: vec3u) -> vec3u { return min(a + b, vec3u(1u << 30)); }

fn readSums(at: u32) -> vec3u { return vec3u(plan[at], plan[at + 1], plan[at + 2]); }

fn writeSums(at: u32, sums: vec3u) {
  plan[at] = sums.x;
  plan[at + 1] = sums.y;
  plan[at + 2] = sums.z;
}

// Vertices and blocks are summed in the order of the tiles, which keeps programs together; triangles in the draw order.
fn sizesOf(item: u32) -> vec3u {
  if (item >= frame.tileCount + frame.edgeCount) { return vec3u(0); }
  if (item >= frame.tileCount) { return vec3u(plan[edgeAt(item - frame.tileCount, CUT_VERTICES)], 0, 0); }
  let size = innerSize(item) * plan[tileAt(item, STATE_DRAWN)];
  let drawn = tileWord(item, TILE_IN_PLACE);
  return vec3u(size.x * size.y, plan[tileAt(drawn, STATE_TRIANGLES)] * plan[tileAt(drawn, STATE_DRAWN)], blockCount(size));
}

// Whether any tile of a chunk needs more segments than it may have.
fn cappedAt(chunk: u32) -> u32 { return frame.chunksAt + 3 * frame.chunkCount + chunk; }

fn sumChunk(chunk: u32) {
  var total = vec3u(0);
  var isCapped = 0u;
  for (var item = chunk * CHUNK; item < (chunk + 1) * CHUNK; item++) {
    writeSums(frame.offsetsAt + 3 * item, total);
    total = plus(total, sizesOf(item));
    if (item < frame.tileCount) { isCapped |= plan[tileAt(item, STATE_CAPPED)]; }
  }
  writeSums(frame.chunksAt + 3 * chunk, total);
  plan[cappedAt(chunk)] = isCapped;
}

@compute @workgroup_size(WORKGROUP)
fn sumChunks(@builtin(global_invocation_id) id: vec3u) {
  if (threadIndex(id) < frame.chunkCount) { sumChunk(threadIndex(id)); }
  if (threadIndex(id) == 0) { plan[HEADER_SUMMED] = 1; }
}
