// For the zoom pass on an ordinary tile: its worst bend stands for all of it, and each reach is a band.
// The bends of a span on a carrier leave out sliding, which a cell's hull must hold too.
const ZOOM_SLIDING = select(0.0, 0.5, CARRIED);
const MOST_IN_BAND = MOST_SEGMENTS / MOST_REACHES;

fn typicalBend(tile: u32) -> vec3f {
  var most = vec3f(0);
  for (var row = 0u; row < 12; row++) { most[row / 4] = max(most[row / 4], greatest(surveys[tile * SURVEY_SIZE + row])); }
  return most;
}

// Writes the bands of one axis. Returns their segments, and 1 if they need more than they may have.
fn writeReaches(tile: u32, axis: u32, bands: u32, bend: vec3f) -> vec2u {
  var band = 0u;
  var capped = false;
  for (var k = 0u; endOf(band) < LATTICE; k++) {
    let end = u32(f32(LATTICE) * reaches[k].x);
    let count = max(1, ceil(densitiesAt(bend, reaches[k].y)[axis] * f32(end - endOf(band)) / f32(LATTICE)));
    capped |= count > f32(MOST_IN_BAND);
    band = bandAfter(band, end, u32(min(count, f32(MOST_IN_BAND))));
    plan[bands + k] = band;
  }
  return vec2u(countOf(band), u32(capped));
}
