// A frame at the rate of the last one has the same plan and indices, so their passes get no workgroups. This is decided
// here and not in JavaScript, since a frame that was encoded may never have been submitted.
@compute @workgroup_size(1)
fn main() {
  let isStale = u32((frame.rate != plan[HEADER_PLANNED_RATE]) | (frame.endPlace - frame.firstPlace != frame.tileCount));
  let threads = array(frame.tileCount, frame.edgeCount, frame.chunkCount, 1);
  for (var slot = 0u; slot < 4; slot++) {
    let size = dispatchSize(isStale * threads[slot]);
    for (var k = 0u; k < 3; k++) { planning[3 * slot + k] = size[k]; }
  }
  indirect[dispatchAt(GRID_DISPATCH)] = 0;
  indirect[dispatchAt(STITCH_DISPATCH)] = 0;
  indirect[dispatchAt(PLACE_TRIANGLES_DISPATCH)] = 0;
}
