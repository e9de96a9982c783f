// Evaluates each corner and edge vertex once for each normal that it has. A job is a use and the corner vertex at its start, or NONE
// for the vertices along its edge. EDGE_LANES neighbouring threads share a job.
override EDGE_LANES: u32 = 8;

// A stretch of a tile's side, which runs along u or v. For a corner its ends are one.
struct Path { ends: vec2f, across: f32, isAlongV: bool }

fn placeOn(path: Path, t: f32) -> vec2f {
  let along = path.ends.x + t * (path.ends.y - path.ends.x);
  return select(vec2f(along, path.across), vec2f(path.across, along), path.isAlongV);
}

fn probePlace(tile: Tile, at: vec2f, probe: u32, away: vec2f) -> vec2f { return mix(tile.rect.xy, tile.rect.zw, at) + f32(i32(probe)) * away; }

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let job = programWord(PROGRAM, PROGRAM_JOB) + threadIndex(id) / EDGE_LANES;
  if (job >= programWord(PROGRAM + 1, PROGRAM_JOB)) { return; }
  let user = jobWord(job, JOB_USE);
  let corner = jobWord(job, JOB_CORNER);
  let seam = jobWord(job, JOB_SEAM);
  let echoUvs = tableVector(select(frame.seamsAt + 4 * seam, 0, seam == NONE));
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
  if (k >= count) { return; }
  let path = Path(select(ends, vec2f(select(ends.x, ends.y, (directed & 1) == 1)), isCorner), across, (side & 1) == 1);
  var ruler = newRuler(edgeAt(edge, CUT_BANDS));
  loop {
    ruler = reach(ruler, k + 1);
    // The inner loop takes the points that share a band and a piece.
    let end = select(min(count, countOf(ruler.band)), 1, isCorner);
    if (PIECED) { seek(probePlace(tile, placeOn(path, parameterOf(ruler, k + 1)), probe, away)); }
    loop {
      let t = parameterOf(ruler, k + 1);
      let at = placeOn(path, t);
      let uv = probePlace(tile, at, probe, away);
      selectRow(uv.y);
      let jet = shapeJet(uv.x);
      let plain = plainNormal(jet, unitArea);
      let isOwn = probe == 0;
      let isDone = select(probe == 3, !isThinnerThan(jet, SINGULAR, unitArea), isOwn);
      if (isOwn) {
        own = jet;
        away = ESCAPE_STEP * escapeDirection(jet, uv);
      }
      normal = select(normal + extrapolation(probe) * plain, vec3f(0), isOwn);
      if (isDone) {
        let vertex = storeVertex(first + k, tile, at, uvAt(tile, at), own, unitOr(normal, plain));
        if (seam != NONE) { storeEcho(first + count + k, at, vertex, mix(echoUvs.xy, echoUvs.zw, t)); }
      }
      k += select(0, EDGE_LANES, isDone);
      probe = select(probe + 1, 0, isDone);
      if ((k >= end) | !isInPiece(probePlace(tile, placeOn(path, parameterOf(ruler, k + 1)), probe, away))) { break; }
    }
    if (k >= count) { break; }
  }
}
