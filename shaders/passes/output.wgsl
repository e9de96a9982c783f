// A file under stored/ says how a vertex is kept. Vertices and Triangles are arrays; see `statedLengths` in thread-shape.ts.
struct Vertex { position: vec3f, normal: vec3f, uv: vec2f }
struct Triangle { a: u32, b: u32, c: u32 }

@group(0) @binding(6) var<storage, read_write> vertices: Vertices;
@group(0) @binding(7) var<storage, read_write> indices: Triangles;
