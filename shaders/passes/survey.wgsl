// Measures what the rates need to know of each tile's shape. It runs only when the points have moved.
// All probes go through one loop, so that the kind's code is compiled once: the whole tile, 16 cells, then 4 sides.
// src/tessellation/survey.ts says what a large model leaves out.
override BOUND_CUTS: u32 = 1;
override BOUNDS_WHOLE = false;
const FIRST_SIDE = 17u;
const THIN = 0.05;

fn probePart(probe: u32) -> vec4f {
  let sides = array(vec4f(0, 0, 1, 0), vec4f(1, 0, 1, 1), vec4f(0, 1, 1, 1), vec4f(0, 0, 0, 1));
  let cell = cellOf(vec2u((probe - 1) & 3, (probe - 1) >> 2), 4);
  return select(select(cell, sides[(probe - 1) & 3], probe >= FIRST_SIDE), vec4f(0, 0, 1, 1), probe == 0);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = programWord(PROGRAM, PROGRAM_TILE) + threadIndex(id);
  if (tile >= programWord(PROGRAM + 1, PROGRAM_TILE)) { return; }
  let record = tileWord(tile, TILE_RECORD);
  let rect = tileVector(tile, TILE_RECT);
  let size = rect.zw - rect.xy;
  let at = tile * SURVEY_SIZE;
  selectSpan(record);

  var hull: Hull;
  var normal: vec3f;
  var thickness = 0.0;
  var bow = 0.0;
  var headings: array<vec3f, 4>;
  var isConvex = frame.amplitude == 0;
  var probe = 0u;
  loop {
    let part = probePart(probe);
    let cell = partOf(rect, part);
    let jet = middleJet(cell);
    let alongV = part.x == part.z;
    let axes = axesAlong(select(jet.u, jet.v, alongV), plainNormal(jet, frame.unitArea));
    let cuts = select(1, BOUND_CUTS, (probe > 0) & (probe < FIRST_SIDE) & (frame.tileCount <= BRIEF_TILES));
    var most = mat3x3f();
    for (var k = 0u; k < cuts * cuts; k++) {
      let bounds = bound(partOf(cell, cellOf(vec2u(k % cuts, k / cuts), cuts)), axes);
      most = mat3x3f(max(most[0], bounds[0]), max(most[1], bounds[1]), max(most[2], bounds[2]));
    }
    most = mat3x3f(most[0] * size.x * size.x, most[1] * size.x * size.y, most[2] * size.y * size.y);
    let own = tangentHull(jet, records[record].xyz, cell, 0);
    let bend = vec3f(length(most[0]), length(most[1]), length(most[2]));

    if (probe == 0) {
      hull = own;
      normal = axes[2];
      thickness = 2 * sagOf(transpose(most)[2], 1);
      if (BOUNDS_WHOLE && frame.tileCount > BRIEF_TILES) {
        hull.slack = sagOf(bend, 1);
        let displaced = withRelief(bend, own, vec2f(1));
        for (var row = 0u; row < 12; row++) { surveys[at + row] = vec4f(displaced[row / 4]); }
        isConvex &= thickness <= THIN * hull.slack;
        probe = FIRST_SIDE - 1 + select(4u, 0u, isConvex);
      }
    } else if (probe < FIRST_SIDE) {
      let middle = part.xy + part.zw - 1;
      let expected = hull.centre + hull.halfU * middle.x + hull.halfV * middle.y;
      let turn = length(own.halfU - hull.halfU / 4) + length(own.halfV - hull.halfV / 4);
      hull.slack = max(hull.slack, distance(own.centre, expected) + turn + sagOf(bend, 0.25));
      let displaced = withRelief(bend, own, vec2f(0.25));
      for (var term = 0u; term < 3; term++) { surveys[at + 4 * term + (probe - 1) / 4][(probe - 1) & 3] = displaced[term]; }
    } else {
      let side = probe - FIRST_SIDE;
      bow = max(bow, length(select(most[0], most[2], alongV).yz) / 4);
      headings[side] = (own.halfU + own.halfV) * select(1.0, -1.0, side >= 2);
    }
    probe++;
    if (probe >= FIRST_SIDE + 4) { break; }
  }

  let leastTurn = -1e-5 * length(hull.halfU) * length(hull.halfV);
  for (var side = 0; side < 4; side++) { isConvex &= dot(cross(headings[side], headings[(side + 1) & 3]), normal) >= leastTurn; }
  surveys[at + SURVEY_HULL] = vec4f(hull.centre, hull.slack + frame.amplitude);
  surveys[at + SURVEY_HULL + 1] = vec4f(hull.halfU, select(3e38, bow + thickness, isConvex));
  surveys[at + SURVEY_HULL + 2] = vec4f(hull.halfV, 0);
}
