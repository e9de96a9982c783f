// One workgroup finishes the prefix sums and fills the indirect arguments. If the frame is over its budget, it first
// searches for the one factor on all rates that just fits, with the rescale, edge, shape and sum passes for each try.
// It runs those itself for a small model. A large one would keep it busy for long enough that a driver might end it,
// so the first `frame.wideTries` are dispatches of their own, and the search waits in the header.
const THREADS = 128u;
const FULL_ENOUGH = 0.85;

// A factor and the share of the budget that it takes: the best that fits, and the least that does not.
struct Search { fitting: vec2f, failing: vec2f, factor: f32, tries: u32 }

var<workgroup> partials: array<vec3u, THREADS>;
var<workgroup> total: vec3u;
var<workgroup> waiting: Search;
var<workgroup> hasSums: u32;
var<workgroup> capped: atomic<u32>;

fn loadSearch() -> Search {
  if (plan[HEADER_TRIES] == 0) { return Search(vec2f(0, frame.leastLoad), vec2f(1, 0), 1, 0); }
  let bracket = bitcast<vec4f>(vec4u(plan[HEADER_BRACKET], plan[HEADER_BRACKET + 1], plan[HEADER_BRACKET + 2], plan[HEADER_BRACKET + 3]));
  return Search(bracket.xy, bracket.zw, bitcast<f32>(plan[HEADER_FACTOR]), plan[HEADER_TRIES]);
}

fn saveSearch(search: Search) {
  let bracket = bitcast<vec4u>(vec4f(search.fitting, search.failing));
  for (var k = 0u; k < 4; k++) { plan[HEADER_BRACKET + k] = bracket[k]; }
  plan[HEADER_FACTOR] = bitcast<u32>(search.factor);
  plan[HEADER_TRIES] = search.tries;
}

fn nextTry(last: Search, load: f32, fits: bool) -> Search {
  let fitting = select(last.fitting, vec2f(last.factor, load), fits);
  let failing = select(vec2f(last.factor, load), last.failing, fits);
  // The load grows as the square of the factor.
  let share = clamp((0.95 - fitting.y) / max(failing.y - fitting.y, 1e-6), 1e-4, 0.8);
  let factor = sqrt(mix(fitting.x * fitting.x, failing.x * failing.x, share));
  return Search(fitting, failing, select(factor, fitting.x, last.tries + 1 == MOST_TRIES), last.tries + 1);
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
  for (var chunk = thread * share; chunk < end; chunk++) {
    sum = plus(sum, readSums(frame.chunksAt + 3 * chunk));
    atomicOr(&capped, plan[cappedAt(chunk)]);
  }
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
  if (thread == 0) {
    waiting = loadSearch();
    hasSums = plan[HEADER_SUMMED];
    plan[HEADER_SUMMED] = 0;
    writePlanning(false);
  }
  if (workgroupUniformLoad(&hasSums) == 0) { return; }
  var search = workgroupUniformLoad(&waiting);
  var sums: vec3u;
  var placed: vec3u;
  loop {
    sums = scanChunks(thread);
    placed = placeSums(thread, sums);
    let need = max(sums, placed);
    let load = max(f32(need.x) / f32(frame.mostVertices), f32(need.y) / f32(frame.mostTriangles));
    let fits = (need.x <= frame.mostVertices) & (need.y <= frame.mostTriangles);
    if ((fits & ((search.tries == 0) | (load > FULL_ENOUGH))) | (search.tries == MOST_TRIES)) { break; }
    search = nextTry(search, load, fits);
    if (search.tries <= frame.wideTries) {
      if (thread == 0) {
        saveSearch(search);
        writePlanning(true);
      }
      return;
    }
    replan(thread, search.factor);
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
    plan[HEADER_COARSENED] = u32(search.factor < 1) | atomicLoad(&capped);
    plan[HEADER_TRIES] = 0;
  }
}
