// A vertex in 16 bytes. The normal is a point of an octahedron, whose lower half is folded outwards (Meyer et al. 2010).
struct Stored { position: vec3f, normal: u32 }

fn signsOf(a: vec2f) -> vec2f { return select(vec2f(-1), vec2f(1), a >= vec2f(0)); }

fn stored(vertex: Vertex) -> Stored {
  let n = vertex.normal / max(dot(abs(vertex.normal), vec3f(1)), 1e-18);
  return Stored(vertex.position, pack2x16snorm(n.xy + max(-n.z, 0) * signsOf(n.xy)));
}

fn restored(own: Stored) -> Vertex {
  let folded = unpack2x16snorm(own.normal);
  let z = 1 - abs(folded.x) - abs(folded.y);
  return Vertex(own.position, normalize(vec3f(folded + min(z, 0) * signsOf(folded), z)), vec2f(0));
}

fn withUv(own: Stored, uv: vec2f) -> Stored { return own; }
