// The survey of tiles that are made of pieces: the worst bend along each line. It runs only when the points have moved.
const INSIDE = vec4f(1, 1, 255, 255) / 256;

fn lineOf(t: vec4f) -> vec4u {
  let depth = vec4u(clamp(-1 - frexp(max(min(t, 1 - t), vec4f(1e-9))).exp, vec4i(0), vec4i(i32(HALF_LINES) - 1)));
  return select(HALF_LINES + depth, HALF_LINES - 1 - depth, t < vec4f(0.5));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = programWord(PROGRAM, PROGRAM_TILE) + threadIndex(id);
  if (tile >= programWord(PROGRAM + 1, PROGRAM_TILE)) { return; }
  let record = tileWord(tile, TILE_RECORD);
  let rect = tileVector(tile, TILE_RECT);
  let size = rect.zw - rect.xy;
  selectSpan(record);
  var corners: mat4x3f;
  for (var k = 0u; k < 4; k++) { corners[k] = jetAt(select(rect.xy, rect.zw, vec2((k & 1) == 1, k > 1))).s / 4; }
  // The bilinear patch on the corners is the hull's parallelogram plus `twist` x y, for x and y from -1 to 1.
  var hull = Hull(records[record].xyz + corners * vec4f(1), corners * vec4f(-1, 1, -1, 1), corners * vec4f(-1, -1, 1, 1), 0);
  let twist = corners * vec4f(1, -1, -1, 1);
  var lines: array<vec2f, LINES>;

  // One loop takes every cell of every piece, so that threads with different pieces stay in step.
  var at = 0u;
  for (var piece = 0u; piece < pieceCount();) {
    let part = saturate((pieceRect(piece) - rect.xyxy) / size.xyxy);
    let counts = vec2u(ceil(4 * (part.zw - part.xy) - 1e-5));
    let grid = max(counts, vec2u(1));
    let place = vec2u(at % grid.x, at / grid.x);
    let cell = partOf(part, vec4f(vec4u(place, place + 1)) / vec4f(grid.xyxy));
    let within = partOf(cell, INSIDE);
    let extent = cell.zw - cell.xy;
    if (all(counts > vec2u(0))) {
      let jet = middleJet(partOf(rect, within));
      let bounds = bound(partOf(rect, within), axesAlong(jet.u, plainNormal(jet, frame.unitArea)));
      let most = mat3x3f(bounds[0] * size.x * size.x, bounds[1] * size.x * size.y, bounds[2] * size.y * size.y);
      let own = tangentHull(jet, records[record].xyz, partOf(rect, within), 0);
      let middle = cell.xy + cell.zw - 1;
      let alongU = hull.halfU + twist * middle.y;
      let alongV = hull.halfV + twist * middle.x;
      let turn = length(own.halfU - alongU * extent.x) + length(own.halfV - alongV * extent.y) + length(twist) * extent.x * extent.y;
      let whole = vec3f(length(most[0]), length(most[1]), length(most[2]));
      let sag = dot(whole, vec3f(1, 2, 1) * extent.xxy * extent.xyy) / 8;
      let reach = distance(own.centre, hull.centre + alongU * middle.x + hull.halfV * middle.y) + turn + sag;
      hull.slack = max(hull.slack, reach + (length(own.halfU) + length(own.halfV)) / 64);

      // A piece that is narrower than the last line can only err by as much as it is large.
      let smallness = min(1, max(extent.x, extent.y) / lineEnd(0));
      let counted = vec3f(vec2f(pieceSliding(piece)), 1);
      let shape = vec3f(length(most[0] * counted), length(most[1] * counted), length(most[2] * counted));
      let bend = smallness * smallness * withRelief(shape, own, extent);
      let ratio = sqrt((bend.x + bend.y + 1e-30) / (bend.z + bend.y + 1e-30));
      let bends = bend.xz + bend.y * vec2f(ratio, 1 / ratio);
      let range = lineOf(within);
      for (var line = range.x; line <= range.z; line++) { lines[line].x = max(lines[line].x, bends.x); }
      for (var line = range.y; line <= range.w; line++) { lines[line].y = max(lines[line].y, bends.y); }
    }
    let isDone = at + 1 >= counts.x * counts.y;
    piece += u32(isDone);
    at = select(at + 1, 0, isDone);
  }

  let first = tile * SURVEY_SIZE;
  for (var line = 0u; line < LINES; line += 4) {
    let four = transpose(mat4x2f(lines[line], lines[line + 1], lines[line + 2], lines[line + 3]));
    surveys[first + line / 4] = four[0];
    surveys[first + (LINES + line) / 4] = four[1];
  }
  // Two triangles across a tile that spans many tolerances would smear the normals of a crease at its side.
  let slack = hull.slack + frame.amplitude;
  let flatness = max(2 * slack + length(twist), (length(hull.halfU) + length(hull.halfV)) / 8);
  surveys[first + SURVEY_HULL] = vec4f(hull.centre, slack + length(twist));
  surveys[first + SURVEY_HULL + 1] = vec4f(hull.halfU, flatness);
  surveys[first + SURVEY_HULL + 2] = vec4f(hull.halfV, 0);
}
