// Gives the evaluated copies of a corner or edge vertex one position, their mean, so that nothing can open between them.
// A weld is an edge and its copies, or a corner's first vertex, with the top bit set, and its copies.
override EDGE_LANES: u32 = 8;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let weld = threadIndex(id) / EDGE_LANES;
  if (weld >= frame.weldCount) { return; }
  let subject = tables[frame.weldsAt + 2 * weld];
  let copies = tables[frame.weldsAt + 2 * weld + 1];
  var first = subject & ~CORNER_BIT;
  var count = 1u;
  if (subject < CORNER_BIT) {
    first = offsetOf(frame.tileCount + subject, VERTICES);
    count = plan[edgeAt(subject, CUT_VERTICES)] / copies;
  }
  for (var k = threadIndex(id) % EDGE_LANES; k < count; k += EDGE_LANES) {
    let own = vertices[first + k].position;
    var shift = vec3f(0);
    for (var copy = 1u; copy < copies; copy++) { shift += vertices[first + k + copy * count].position - own; }
    let mean = own + shift / f32(copies);
    for (var copy = 0u; copy < copies; copy++) { vertices[first + k + copy * count].position = mean; }
  }
}
