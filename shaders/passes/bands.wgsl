// A band is one word: its end on the lattice, times 65,536, plus the count of all segments up to that end.
// The functions take the place in `plan` of the first band. The last one ends at LATTICE.

fn endOf(band: u32) -> u32 { return band >> 16; }
fn countOf(band: u32) -> u32 { return band & 0xffff; }
fn evenBand(count: u32) -> u32 { return (LATTICE << 16) + count; }
fn bandAfter(before: u32, end: u32, count: u32) -> u32 { return (end << 16) + countOf(before) + count; }

fn segmentsOf(bands: u32) -> u32 {
  var at = bands;
  while (endOf(plan[at]) < LATTICE) { at++; }
  return countOf(plan[at]);
}

// Walks along bands, and gives the parameters of their vertices.
struct Ruler { next: u32, band: u32, end: f32, step: f32 }

fn newRuler(bands: u32) -> Ruler { return Ruler(bands, 0, 0, 0); }

fn nextBand(ruler: Ruler) -> Ruler {
  let band = plan[ruler.next];
  let step = f32(endOf(band - ruler.band)) / f32(max(countOf(band - ruler.band), 1) * LATTICE);
  return Ruler(ruler.next + 1, band, f32(endOf(band)) / f32(LATTICE), step);
}

// Moves on to the band that holds a vertex.
fn reach(start: Ruler, vertex: u32) -> Ruler {
  var ruler = start;
  while ((countOf(ruler.band) < vertex) & (endOf(ruler.band) < LATTICE)) { ruler = nextBand(ruler); }
  return ruler;
}

fn parameterOf(ruler: Ruler, vertex: u32) -> f32 { return ruler.end - ruler.step * f32(i32(countOf(ruler.band) - vertex)); }

// How many segments lie before a place on the lattice, in units of 1 / SEGMENT.
fn gridCoordinate(bands: u32, place: u32) -> u32 {
  var before = 0u;
  var band = plan[bands];
  for (var at = bands + 1; endOf(band) < place; at++) {
    before = band;
    band = plan[at];
  }
  let width = endOf(band - before);
  let product = (place - endOf(before)) * countOf(band - before);
  let whole = product / width;
  return (countOf(before) + whole) * SEGMENT + 4 * (((product - whole * width) << 16) / width);
}

// The even segments that make the stretch from `low` to `high` as fine as every band that it overlaps.
fn segmentsOver(bands: u32, low: u32, high: u32) -> u32 {
  var needed = 1u;
  var before = 0u;
  var at = bands;
  loop {
    let band = plan[at];
    // One step of the lattice is rounding, not overlap.
    let overlaps = min(high, endOf(band)) > max(low, endOf(before)) + 1;
    needed = max(needed, select(0, ceilDiv(countOf(band - before) * (high - low - 1), endOf(band - before)), overlaps));
    before = band;
    at++;
    if (endOf(band) >= high) { break; }
  }
  return min(needed, MOST_SEGMENTS);
}

// Where a place on the lattice of a use's edge lies on that of its tile's axis.
fn placeOnTile(span: vec2u, place: u32) -> u32 {
  return u32(i32(span.x) + (((i32(span.y) - i32(span.x)) * i32(place)) >> 15));
}

fn spanOf(user: u32) -> vec2u { return vec2u(useWord(user, USE_SPAN), useWord(user, USE_SPAN + 1)); }
