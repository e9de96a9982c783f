// A tile that is seen from close by needs fine segments in one small part only. A quadtree finds how fine, and where.
// The result is still one grid, graded by nested rectangles, so its edges need no special stitching.
const DEEPEST = 12u;
const MOST_VISITS = 400;
const CLASSES = 14;
const SHELLS = 4;

// The parts of a tile that need about the same density: the box round them, and the least of their tolerances.
struct Need { rect: vec4f, tolerance: f32 }
const NO_NEED = Need(vec4f(1, 1, 0, 0), 1e30);

var<private> needs: array<Need, CLASSES>;
var<private> shells: array<Need, SHELLS>;

fn unite(a: vec4f, b: vec4f) -> vec4f { return vec4f(min(a.xy, b.xy), max(a.zw, b.zw)); }

// Depth first without a stack: the low bits of a node's place say which child it is. Returns the range of classes.
fn findNeeds(tile: u32, bend: vec3f) -> vec2i {
  let record = tileWord(tile, TILE_RECORD);
  let rect = tileVector(tile, TILE_RECT);
  selectSpan(record);
  selectPart(tile);
  for (var rank = 0; rank < CLASSES; rank++) { needs[rank] = NO_NEED; }
  var ranks = vec2i(CLASSES, 0);
  var level = 0u;
  var place = vec2u(0);
  for (var visits = 1; (visits == 1) | (level > 0); visits++) {
    let cell = cellOf(place, 1u << level);
    let size = cell.z - cell.x;
    let part = partOf(rect, cell);
    var hull = tangentHull(middleJet(part), records[record].xyz, part, sagOf(bend, size) + frame.amplitude);
    hull.slack += ZOOM_SLIDING * (length(hull.halfU) + length(hull.halfV));
    let sight = sightOfPart(hull, false);
    let densities = densitiesAt(bend, sight.tolerance);
    let density = max(1, max(densities.x, densities.y));
    if ((visits < MOST_VISITS) & (level < DEEPEST) & sight.uneven & (density * size > f32(FEW_SEGMENTS / 2))) {
      level++;
      place *= 2;
    } else {
      let rank = min(CLASSES - 1, i32(log2(density)));
      needs[rank] = Need(unite(needs[rank].rect, cell), min(needs[rank].tolerance, sight.tolerance));
      ranks = vec2i(min(ranks.x, rank), max(ranks.y, rank));
      let climb = countTrailingZeros(~(place.x & place.y));
      level -= climb;
      place >>= vec2u(climb);
      place = select(vec2u(place.x + 1, place.y), vec2u(place.x - 1, place.y + 1), (place.x & 1) == 1);
    }
  }
  return ranks;
}

// Nested rectangles, from the finest out to the whole tile.
fn findShells(ranks: vec2i) {
  let step = (ranks.y - ranks.x + SHELLS) / SHELLS;
  for (var shell = 0; shell < SHELLS; shell++) {
    var own = NO_NEED;
    for (var rank = ranks.x; rank <= ranks.y; rank++) {
      if (rank > ranks.y - (shell + 1) * step) { own.rect = unite(own.rect, needs[rank].rect); }
      if (rank <= ranks.y - shell * step) { own.tolerance = min(own.tolerance, needs[rank].tolerance); }
    }
    shells[shell] = own;
  }
}

fn findReaches(axis: u32) {
  var count = 0u;
  var start = 0.0;
  for (var k = 1 - SHELLS; k < SHELLS; k++) {
    let end = select(shells[max(k, 0)].rect[2 + axis], shells[max(-k - 1, 0)].rect[axis], k < 0);
    if (end <= start) { continue; }
    reaches[count] = vec2f(end, shells[abs(k)].tolerance);
    start = end;
    count++;
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = programWord(PROGRAM, PROGRAM_TILE) + threadIndex(id);
  if (tile >= programWord(PROGRAM + 1, PROGRAM_TILE) || plan[tileAt(tile, STATE_CLOSE)] == 0) { return; }
  let bend = typicalBend(tile);
  findShells(findNeeds(tile, bend));

  let wanted = tileAt(tile, STATE_WANTED);
  let bands = tileAt(tile, STATE_BANDS);
  var along: array<vec2u, 2>;
  for (var axis = 0u; axis < 2; axis++) {
    findReaches(axis);
    along[axis] = writeReaches(tile, axis, bands + axis * TILE_BANDS, bend);
  }
  let isBetter = (along[0].x * along[1].x < segmentsOf(wanted) * segmentsOf(wanted + TILE_BANDS)) & (min(along[0].x, along[1].x) >= tileWord(tile, TILE_LEAST));
  let copy = select(vec2u(wanted, bands), vec2u(bands, wanted), isBetter);
  for (var k = 0u; k < 2 * TILE_BANDS; k++) { plan[copy.y + k] = plan[copy.x + k]; }
  if (isBetter) { plan[tileAt(tile, STATE_CAPPED)] = along[0].y | along[1].y; }
}
