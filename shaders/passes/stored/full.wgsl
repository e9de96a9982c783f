// A vertex in 32 bytes.
struct Stored { position: vec3f, normalX: f32, rest: vec4f }

fn stored(vertex: Vertex) -> Stored { return Stored(vertex.position, vertex.normal.x, vec4f(vertex.normal.yz, vertex.uv)); }

fn restored(own: Stored) -> Vertex { return Vertex(own.position, vec3f(own.normalX, own.rest.xy), own.rest.zw); }

// Curvatures may stand in the place of the texture coordinates, and they have no seams.
fn withUv(own: Stored, uv: vec2f) -> Stored {
  if (HAS_CURVATURES) { return own; }
  return Stored(own.position, own.normalX, vec4f(own.rest.xy, uv));
}
