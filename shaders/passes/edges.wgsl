// Evaluates each corner and edge vertex once for each normal that it has. A job is a use and the corner vertex at its start, or NONE
// for the vertices along its edge. EDGE_LANES neighbouring threads share a job.
override EDGE_LANES: u32 = 8;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let job = programWord(PROGRAM, PROGRAM_JOB) + threadIndex(id) / EDGE_LANES;
  if (job >= programWord(PROGRAM + 1, PROGRAM_JOB)) { return; }
  let user = tables[frame.jobsAt + 2 * job];
  let corner = tables[frame.jobsAt + 2 * job + 1];
  let isCorner = corner != NONE;
  let directed = useWord(user, USE_EDGE);
  let edge = directed >> 1;
  let count = select((plan[edgeAt(edge, CUT_SEGMENTS)] - 1) * min(plan[edgeAt(edge, CUT_VERTICES)], 1), 1, isCorner);
  let first = select(offsetOf(frame.tileCount + edge, VERTICES) + useWord(user, USE_COPY) * count, corner, isCorner);
  let side = useWord(user, USE_SIDE);
  let ends = bitcast<vec2f>(vec2u(useWord(user, USE_ENDS), useWord(user, USE_ENDS + 1)));
  let across = f32(((side + 1) >> 1) & 1);
  let unitArea = frame.unitArea;
  let tile = selectTile(side >> 2);

  // Each turn evaluates one point: a vertex, or one of three probes for the limit of the normal at a singular vertex.
  var probe = 0u;
  var own: Jet;
  var away = vec2f(0);
  var normal = vec3f(0);
  var k = threadIndex(id) % EDGE_LANES;
  for (var ruler = newRuler(edgeAt(edge, CUT_BANDS)); k < count;) {
    ruler = nextBand(ruler);
    for (let end = select(min(count, countOf(ruler.band)), 1, isCorner); k < end;) {
      let along = mix(ends.x, ends.y, select(parameterOf(ruler, k + 1), f32(directed & 1), isCorner));
      let at = select(vec2f(along, across), vec2f(across, along), (side & 1) == 1);
      let uv = mix(tile.rect.xy, tile.rect.zw, at) + f32(probe) * away;
      let jet = jetAt(uv);
      let plain = plainNormal(jet, unitArea);
      var isDone = probe == 3;
      if (probe == 0) {
        own = jet;
        away = ESCAPE_STEP * escapeDirection(jet, uv);
        isDone = !isThinnerThan(jet, SINGULAR, unitArea);
        normal = select(vec3f(0), plain, isDone);
      } else {
        normal += extrapolation(probe) * plain;
      }
      if (isDone) { storeVertex(first + k, tile, at, own, unitOr(normal, plain)); }
      k += select(0, EDGE_LANES, isDone);
      probe = select(probe + 1, 0, isDone);
    }
  }
}
