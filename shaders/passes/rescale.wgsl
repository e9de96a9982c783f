// Scales the bands of one axis of a tile. They merge into one as soon as that takes no more segments.
fn scaleBands(tile: u32, axis: u32, factor: f32) {
  let wanted = tileAt(tile, STATE_WANTED + axis * TILE_BANDS);
  let bands = tileAt(tile, STATE_BANDS + axis * TILE_BANDS);
  var before = 0u;
  var scaled = 0u;
  var density = 0.0;
  for (var k = 0u; endOf(before) < LATTICE; k++) {
    let band = plan[wanted + k];
    let count = factor * f32(countOf(band - before));
    density = max(density, count * f32(LATTICE) / f32(endOf(band - before)));
    scaled = bandAfter(scaled, endOf(band), max(1, u32(ceil(count))));
    plan[bands + k] = scaled;
    before = band;
  }
  let least = tileWord(tile, TILE_LEAST);
  if (ceil(density) <= f32(countOf(scaled)) || countOf(scaled) < least) {
    plan[bands] = evenBand(clamp(u32(ceil(density)), least, max(least, countOf(scaled))));
  }
}

@compute @workgroup_size(WORKGROUP)
fn rescale(@builtin(global_invocation_id) id: vec3u) {
  if (threadIndex(id) >= frame.tileCount) { return; }
  for (var axis = 0u; axis < 2; axis++) { scaleBands(threadIndex(id), axis, bitcast<f32>(plan[HEADER_FACTOR])); }
}
