// The workgroups of the passes over tiles, edges and chunks, for when the GPU decides whether they are needed.
fn writePlanning(isNeeded: bool) {
  let threads = select(vec3u(0), vec3u(frame.tileCount, frame.edgeCount, frame.chunkCount), isNeeded);
  for (var slot = 0u; slot < 3; slot++) {
    let size = dispatchSize(threads[slot]);
    for (var k = 0u; k < 3; k++) { planning[3 * slot + k] = size[k]; }
  }
}
