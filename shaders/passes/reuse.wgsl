// A frame at the rate of the last one has the same plan and indices, so their passes get no workgroups. This is decided
// here and not in JavaScript, since a frame that was encoded may never have been submitted.
@compute @workgroup_size(1)
fn main() {
  writePlanning((frame.rate != plan[HEADER_PLANNED_RATE]) | (frame.endPlace - frame.firstPlace != frame.tileCount));
  indirect[dispatchAt(GRID_DISPATCH)] = 0;
  indirect[dispatchAt(STITCH_DISPATCH)] = 0;
  indirect[dispatchAt(PLACE_TRIANGLES_DISPATCH)] = 0;
}
