// Repeats a finished corner vertex on a seam of the texture, with another side's texture coordinates.
@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let echo = threadIndex(id);
  if (echo >= frame.echoCount) { return; }
  let at = frame.echoesAt + echo * ECHO_WORDS;
  let source = tables[at + ECHO_SOURCE];
  let copy = frame.cornerVertices - frame.echoCount + echo;
  echoColor(copy, source);
  vertices[copy] = withUv(vertices[source], bitcast<vec2f>(vec2u(tables[at + ECHO_UV], tables[at + ECHO_UV + 1])));
}
