// Along a seam of the texture, repeats finished vertices with the other side's texture coordinates.
override EDGE_LANES: u32 = 8;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let echo = threadIndex(id) / EDGE_LANES;
  if (echo >= frame.echoCount) { return; }
  let at = frame.echoesAt + echo * ECHO_WORDS;
  let edge = tables[at + ECHO_EDGE];
  let uvs = tableVector(at + ECHO_UVS);
  var source = tables[at + ECHO_SOURCE];
  var copy = frame.cornerVertices - (frame.echoCount - echo);
  var count = 1u;
  if (edge != NONE) {
    source = offsetOf(frame.tileCount + edge, VERTICES);
    count = plan[edgeAt(edge, CUT_VERTICES)] / 2;
    copy = source + count;
  }
  var k = threadIndex(id) % EDGE_LANES;
  for (var ruler = newRuler(edgeAt(select(edge, 0, edge == NONE), CUT_BANDS)); k < count;) {
    ruler = nextBand(ruler);
    for (let end = select(min(count, countOf(ruler.band)), 1, edge == NONE); k < end; k += EDGE_LANES) {
      echoColor(copy + k, source + k);
      vertices[2 * (copy + k)] = vertices[2 * (source + k)];
      vertices[2 * (copy + k) + 1] = vec4f(vertices[2 * (source + k) + 1].xy, uvs.xy + (uvs.zw - uvs.xy) * parameterOf(ruler, k + 1));
    }
  }
}
