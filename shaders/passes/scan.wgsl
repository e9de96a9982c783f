// One workgroup finishes the prefix sums and fills the indirect arguments. If the frame is over its budget, it first
// searches for the one factor on all rates that just fits, running the edge, shape and sum passes again for each try.
const THREADS = 128u;
const MOST_TRIES = 12;
const FULL_ENOUGH = 0.85;

var<workgroup> partials: array<vec3u, THREADS>;
var<workgroup> total: vec3u;

// Scales the bands of one axis of a tile. They merge into one as soon as that takes no more segments.
fn scaleBands(tile: u32, axis: u32, factor: f32) {
  let wanted = tileAt(tile, STATE_WANTED + axis * TILE_BANDS);
  let bands = tileAt(tile, STATE_BANDS + axis * TILE_BANDS);
  var before = 0u;
  var scaled = 0u;
  var density = 0.0;
  for (var k = 0u; endOf(before) < LATTICE; k++) {
    let band = plan[wanted + k];
    let count = factor * f32(countOf(band - before));
    density = max(density, count * f32(LATTICE) / f32(endOf(band - before)));
    scaled = bandAfter(scaled, endOf(band), max(1, u32(ceil(count))));
    plan[bands + k] = scaled;
    before = band;
  }
  let least = tileWord(tile, TILE_LEAST);
  if (ceil(density) <= f32(countOf(scaled)) || countOf(scaled) < least) {
    plan[bands] = evenBand(clamp(u32(ceil(density)), least, max(least, countOf(scaled))));
  }
}

fn replan(thread: u32, factor: f32) {
  for (var k = thread; k < 2 * frame.tileCount; k += THREADS) { scaleBands(k / 2, k & 1, factor); }
  storageBarrier();
  for (var edge = thread; edge < frame.edgeCount; edge += THREADS) { rateEdge(edge); }
  storageBarrier();
  for (var tile = thread; tile < frame.tileCount; tile += THREADS) { shapeTile(tile); }
  storageBarrier();
  for (var chunk = thread; chunk < frame.chunkCount; chunk += THREADS) { sumChunk(chunk); }
  storageBarrier();
}

// Leaves in `partials` the sum of `start` and all earlier threads' sums, and returns the grand total.
fn scanPartials(thread: u32, sum: vec3u, start: vec3u) -> vec3u {
  partials[thread] = sum;
  workgroupBarrier();
  if (thread == 0) {
    var running = start;
    for (var other = 0u; other < THREADS; other++) {
      let own = partials[other];
      partials[other] = running;
      running = plus(running, own);
    }
    total = running;
  }
  return workgroupUniformLoad(&total);
}

// Turns the chunks' totals into their offsets, and returns the grand total.
fn scanChunks(thread: u32) -> vec3u {
  let share = ceilDiv(frame.chunkCount, THREADS);
  let end = min((thread + 1) * share, frame.chunkCount);
  var sum = vec3u(0);
  for (var chunk = thread * share; chunk < end; chunk++) { sum = plus(sum, readSums(frame.chunksAt + 3 * chunk)); }
  let all = scanPartials(thread, sum, vec3u(frame.cornerVertices, 0, 0));
  sum = partials[thread];
  for (var chunk = thread * share; chunk < end; chunk++) {
    let own = readSums(frame.chunksAt + 3 * chunk);
    writeSums(frame.chunksAt + 3 * chunk, sum);
    sum = plus(sum, own);
  }
  storageBarrier();
  return all;
}

fn writeDispatch(slot: u32, threads: u32) {
  let size = dispatchSize(threads);
  for (var k = 0u; k < 3; k++) { indirect[dispatchAt(slot) + k] = size[k]; }
}

fn writeDraw(slot: u32, firstGroup: u32, endGroup: u32) {
  let first = placedGroupStart(firstGroup);
  indirect[DRAW_WORDS * slot] = 3 * (placedGroupStart(endGroup) - first);
  indirect[DRAW_WORDS * slot + 1] = 1;
  indirect[DRAW_WORDS * slot + 2] = 3 * first;
}

@compute @workgroup_size(THREADS)
fn main(@builtin(local_invocation_index) thread: u32) {
  // A factor and the share of the budget that it takes: the best that fits, and the least that does not.
  var fitting = vec2f(0, frame.leastLoad);
  var failing = vec2f(1, 0);
  var factor = 1.0;
  var sums: vec3u;
  var placed: vec3u;
  for (var tries = 0; ; tries++) {
    sums = scanChunks(thread);
    placed = placeSums(thread, sums);
    let need = max(sums, placed);
    let load = max(f32(need.x) / f32(frame.mostVertices), f32(need.y) / f32(frame.mostTriangles));
    let fits = (need.x <= frame.mostVertices) & (need.y <= frame.mostTriangles);
    if ((fits & ((tries == 0) | (load > FULL_ENOUGH))) | (tries > MOST_TRIES)) { break; }
    if (fits) { fitting = vec2f(factor, load); } else { failing = vec2f(factor, load); }
    // The load grows as the square of the factor.
    let share = clamp((0.95 - fitting.y) / max(failing.y - fitting.y, 1e-6), 1e-4, 0.8);
    factor = select(sqrt(mix(fitting.x * fitting.x, failing.x * failing.x, share)), fitting.x, tries == MOST_TRIES);
    replan(thread, factor);
  }

  finishPlacing(thread, placed);
  for (var group = thread; group < frame.groupCount; group += THREADS) { writeDraw(group + 1, group, group + 1); }
  for (var program = thread; program < frame.programCount; program += THREADS) {
    let blocks = offsetOf(programWord(program + 1, PROGRAM_TILE), BLOCKS) - offsetOf(programWord(program, PROGRAM_TILE), BLOCKS);
    writeDispatch(TILE_DISPATCH + program, blocks * frame.lanes);
  }
  if (thread == 0) {
    writeDraw(0, 0, frame.groupCount);
    writeDispatch(GRID_DISPATCH, sums.z * frame.lanes);
    writeDispatch(STITCH_DISPATCH, 4 * frame.tileCount);
    plan[HEADER_PLANNED_RATE] = select(0, frame.rate, frame.endPlace - frame.firstPlace == frame.tileCount);
    plan[HEADER_VERTICES] = placed.x;
    plan[HEADER_TRIANGLES] = placed.y;
    plan[HEADER_COARSENED] = u32(factor < 1) | plan[HEADER_CAPPED];
    plan[HEADER_CAPPED] = 0;
  }
}
