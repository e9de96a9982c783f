// Evaluates each corner and edge vertex once for each normal that it has. A job is a use and the corner vertex at its start, or NONE
// for the vertices along its edge. EDGE_LANES neighbouring threads share a job.
override EDGE_LANES: u32 = 8;

// A stretch of a tile's side, which runs along u or v. For a corner its ends are one.
struct Path { ends: vec2f, across: f32, isAlongV: bool }

fn placeOn(path: Path, t: f32) -> vec2f {
  let along = path.ends.x + t * (path.ends.y - path.ends.x);
  return select(vec2f(along, path.across), vec2f(path.across, along), path.isAlongV);
}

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
  let path = Path(select(ends, vec2f(select(ends.x, ends.y, (directed & 1) == 1)), isCorner), across, (side & 1) == 1);
  for (var ruler = nextBand(newRuler(edgeAt(edge, CUT_BANDS))); k < count;) {
    // The inner loop takes the points that share a band and a piece.
    let end = select(min(count, countOf(ruler.band)), 1, isCorner);
    var at = placeOn(path, parameterOf(ruler, k + 1));
    var uv = mix(tile.rect.xy, tile.rect.zw, at) + f32(probe) * away;
    seek(uv);
    for (var isInside = true; isInside & (k < end); isInside = isInPiece(uv)) {
      selectRow(uv.y);
      let jet = shapeJet(uv.x);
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
      at = placeOn(path, parameterOf(ruler, k + 1));
      uv = mix(tile.rect.xy, tile.rect.zw, at) + f32(probe) * away;
    }
    if (!PIECED || k >= end) { ruler = nextBand(ruler); }
  }
}
