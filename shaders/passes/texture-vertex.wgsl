// Takes the place of vertex.wgsl where texture coordinates are a surface of their own. The edge and tile passes then run
// twice: first on that surface, to leave each vertex its texture coordinates in the place of its position.
struct Tile { rect: vec4f, origin: vec2f }

fn selectTile(tile: u32) -> Tile {
  let record = tileWord(tile, TILE_TEXTURE);
  selectSpan(record);
  return Tile(tileVector(tile, TILE_RECT), records[record].xy);
}

fn uvAt(tile: Tile, at: vec2f) -> vec2f { return at; }

fn storeVertex(index: u32, tile: Tile, at: vec2f, uv: vec2f, jet: Jet, normal: vec3f) -> Stored {
  vertices[index].position = vec3f(tile.origin + jet.s.xy, 0);
  return Stored();
}

fn storeEcho(index: u32, at: vec2f, own: Stored, uv: vec2f) {}
