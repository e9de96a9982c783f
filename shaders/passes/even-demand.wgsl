// What a part of an ordinary tile needs, for a close look: the tile's worst bend, anywhere.
const DEMAND_SLIDING = 0.0;
var<private> bend: vec3f;

fn selectDemand(tile: u32) {
  for (var row = 0u; row < 12; row++) { bend[row / 4] = max(bend[row / 4], greatest(surveys[tile * SURVEY_SIZE + row])); }
}

fn demandSag(cell: vec4f) -> f32 { return sagOf(bend, cell.z - cell.x); }

fn demandDensities(cell: vec4f, tolerance: f32) -> vec2f {
  return transpose(balancedDensities(vec4f(bend.x), vec4f(bend.y), vec4f(bend.z), tolerance))[0];
}
