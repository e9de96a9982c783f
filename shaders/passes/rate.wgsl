// Gives each tile its segments in u and in v, and finds those that are out of view.
const WORTH_GRADING = 1.2;

// The least density one way that keeps four cells within `tolerance`, given the densities the other way.
fn densityGiven(own: vec4f, twist: vec4f, other: vec4f, density: vec4f, tolerance: f32) -> vec4f {
  let room = max(8 - other / tolerance / (density * density), vec4f(1e-5));
  let lean = twist / tolerance / density;
  return (lean + sqrt(lean * lean + own / tolerance * room)) / room;
}

// Rounds the densities of the four lines of cells up to whole segments: the same for all, unless grading pays.
fn settle(densities: vec4f, least: u32) -> vec4f {
  let even = max(f32(least), ceil(greatest(densities)));
  let graded = max(vec4f(1), ceil(densities / 4));
  return select(vec4f(even), 4 * graded, WORTH_GRADING * dot(graded, vec4f(1)) < even);
}

// What rounding up gains one way is given back the other way.
fn ratesWithin(survey: u32, tolerance: f32, least: u32) -> mat2x4f {
  var balanced: vec4f;
  for (var j = 0u; j < 4; j++) {
    balanced[j] = greatest(balancedDensities(surveys[survey + j], surveys[survey + 4 + j], surveys[survey + 8 + j], tolerance)[1]);
  }
  balanced = settle(balanced, least);
  var alongU = vec4f(0);
  for (var j = 0u; j < 4; j++) {
    alongU = max(alongU, densityGiven(surveys[survey + j], surveys[survey + 4 + j], surveys[survey + 8 + j], vec4f(balanced[j]), tolerance));
  }
  alongU = settle(alongU, least);
  var alongV: vec4f;
  for (var j = 0u; j < 4; j++) {
    alongV[j] = greatest(densityGiven(surveys[survey + 8 + j], surveys[survey + 4 + j], surveys[survey + j], alongU, tolerance));
  }
  return mat2x4f(alongU, settle(min(balanced, alongV), least));
}

fn writeBands(tile: u32, axis: u32, densities: vec4f) {
  let counts = vec4u(min(densities, vec4f(f32(MOST_SEGMENTS))));
  var at = tileAt(tile, STATE_WANTED + axis * TILE_BANDS);
  var band = 0u;
  var start = 0u;
  for (var line = 0u; line < 4; line++) {
    if ((line < 3) & (counts[(line + 1) & 3] == counts[line])) { continue; }
    band = bandAfter(band, (line + 1) * LATTICE / 4, counts[line] * (line + 1 - start) / 4);
    plan[at] = band;
    plan[at + STATE_BANDS - STATE_WANTED] = band;
    at++;
    start = line + 1;
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = threadIndex(id);
  if (tile >= frame.tileCount) { return; }
  let least = tileWord(tile, TILE_LEAST);
  let even = vec4f(f32(max(least, ceilDiv(frame.rate * tileWord(tile, TILE_SHARE), LATTICE))));
  var densities = mat2x4f(even, even);
  var sight = Sight(0, frame.tolerance, false);
  var isSeen = true;
  if (frame.rate == 0) {
    let survey = tile * SURVEY_SIZE;
    sight = sightOfTile(tile);
    isSeen = !isCulled(sight);
    if (isSeen & !isFlat(tile, sight)) { densities = ratesWithin(survey, sight.tolerance, least); }
  }
  writeBands(tile, 0, densities[0]);
  writeBands(tile, 1, densities[1]);

  let place = tileWord(tile, TILE_PLACE);
  plan[tileAt(tile, STATE_DRAWN)] = u32(isSeen & (place >= frame.firstPlace) & (place < frame.endPlace));
  noteFinest(tile, sight, greatest(max(densities[0], densities[1])));
}
