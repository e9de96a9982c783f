// Takes the place of vertex.wgsl where texture coordinates are a surface of their own. The edge and tile passes then run
// twice: first on that surface, to leave each vertex its texture coordinates.
struct Tile { rect: vec4f, origin: vec2f }

fn selectTile(tile: u32) -> Tile {
  let record = tileWord(tile, TILE_TEXTURE);
  selectSpan(record);
  return Tile(tileVector(tile, TILE_RECT), records[record].xy);
}

fn storeVertex(index: u32, tile: Tile, at: vec2f, jet: Jet, normal: vec3f) {
  vertices[2 * index + 1] = vec4f(0, 0, tile.origin + jet.s.xy);
}
