// For a model with vertex colours. no-colors.wgsl stands in for any other.
@group(0) @binding(9) var<storage, read_write> colors: array<f32>;
@group(0) @binding(12) var<storage, read_write> placedColors: array<f32>;

// The colours at (0, 0), (1, 0), (1, 1) and (0, 1).
var<private> cornerColors: mat4x3f;

fn selectColors(tile: u32) {
  let at = frame.colorsAt + 12 * tile;
  cornerColors = mat4x3f(tableVector(at).xyz, tableVector(at + 3).xyz, tableVector(at + 6).xyz, tableVector(at + 8).yzw);
}

fn storeColor(index: u32, at: vec2f) {
  let color = mix(mix(cornerColors[0], cornerColors[1], at.x), mix(cornerColors[3], cornerColors[2], at.x), at.y);
  for (var k = 0u; k < 3; k++) { colors[3 * index + k] = color[k]; }
}

fn placeColor(index: u32, source: u32) {
  for (var k = 0u; k < 3; k++) { placedColors[3 * index + k] = colors[3 * source + k]; }
}

fn echoColor(index: u32, source: u32) {
  for (var k = 0u; k < 3; k++) { colors[3 * index + k] = colors[3 * source + k]; }
}
