// What the rate, grade and zoom passes share.

// The tolerance along one axis of a tile: the end of each reach, and the tolerance up to there. The last ends at 1.
const MOST_REACHES = 7u;
var<private> reaches: array<vec2f, MOST_REACHES>;

fn densitiesAt(bend: vec3f, tolerance: f32) -> vec2f {
  return transpose(balancedDensities(vec4f(bend.x), vec4f(bend.y), vec4f(bend.z), tolerance))[0];
}

fn sightOfTile(tile: u32) -> Sight {
  let at = tile * SURVEY_SIZE + SURVEY_HULL;
  selectPart(tile);
  if (frame.tolerance != 0) { return Sight(0, partTolerance(), false); }
  return sightOfPart(Hull(surveys[at].xyz, surveys[at + 1].xyz, surveys[at + 2].xyz, surveys[at].w), true);
}

fn isCulled(sight: Sight) -> bool { return (sight.clearance > 0) & (frame.cull != 0); }

fn isFlat(tile: u32, sight: Sight) -> bool { return surveys[tile * SURVEY_SIZE + SURVEY_HULL + 1].w <= sight.tolerance; }

fn noteFinest(tile: u32, sight: Sight, finest: f32) {
  plan[tileAt(tile, STATE_CLOSE)] = u32(sight.uneven & (finest > f32(2 * FEW_SEGMENTS)));
  plan[tileAt(tile, STATE_CAPPED)] = u32(finest > f32(MOST_SEGMENTS));
}
