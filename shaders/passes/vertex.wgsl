// What the edge and tile passes share. A file under finish/ turns a point of the surface into a Vertex.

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
fn uvAt(tile: Tile, at: vec2f) -> vec2f { return mix(mix(tile.uvs[0], tile.uvs[3], at.y), mix(tile.uvs[1], tile.uvs[2], at.y), at.x); }

fn storeVertex(index: u32, tile: Tile, at: vec2f, uv: vec2f, jet: Jet, normal: vec3f) -> Stored {
  let size = tile.rect.zw - tile.rect.xy;
  let uvSlopes = mat2x2f((uvAt(tile, vec2f(1, at.y)) - uvAt(tile, vec2f(0, at.y))) / size.x, (uvAt(tile, vec2f(at.x, 1)) - uvAt(tile, vec2f(at.x, 0))) / size.y);
  var vertex = Vertex(tile.origin + jet.s, normal, uv);
  if (SMOOTH_TEXTURE) { vertex.uv = vertices[index].position.xy; }
  let own = stored(finishVertex(vertex, jet, uvSlopes));
  storeColor(index, at);
  vertices[index] = own;
  return own;
}

fn storeEcho(index: u32, at: vec2f, own: Stored, uv: vec2f) {
  storeColor(index, at);
  vertices[index] = withUv(own, uv);
}
