// What the edge and tile passes share. A file under finish/ turns a point of the surface into a Vertex.
struct Vertex { position: vec3f, normal: vec3f, uv: vec2f }

// A tile's rectangle in its span, that span's origin, and the texture coordinates at (0, 0), (1, 0), (1, 1) and (0, 1).
struct Tile { rect: vec4f, origin: vec3f, uvs: mat4x2f }

fn selectTile(tile: u32) -> Tile {
  let record = tileWord(tile, TILE_RECORD);
  selectSpan(record);
  selectColors(tile);
  selectPart(tile);
  let lower = tileVector(tile, TILE_UVS);
  let upper = tileVector(tile, TILE_UVS + 4);
  return Tile(tileVector(tile, TILE_RECT), records[record].xyz, mat4x2f(lower.xy, lower.zw, upper.xy, upper.zw));
}

// `at` is in the tile's own unit square.
fn storeVertex(index: u32, tile: Tile, at: vec2f, jet: Jet, normal: vec3f) {
  let left = mix(tile.uvs[0], tile.uvs[3], at.y);
  let right = mix(tile.uvs[1], tile.uvs[2], at.y);
  let size = tile.rect.zw - tile.rect.xy;
  let uvSlopes = mat2x2f((right - left) / size.x, mix(tile.uvs[3] - tile.uvs[0], tile.uvs[2] - tile.uvs[1], at.x) / size.y);
  var uv = left + (right - left) * at.x;
  if (SMOOTH_TEXTURE) { uv = vertices[2 * index + 1].zw; }
  let vertex = finishVertex(Vertex(tile.origin + jet.s, normal, uv), jet, uvSlopes);
  storeColor(index, at);
  vertices[2 * index] = vec4f(vertex.position, vertex.normal.x);
  vertices[2 * index + 1] = vec4f(vertex.normal.yz, vertex.uv);
}
