fn finishVertex(vertex: Vertex, jet: Jet, uvSlopes: mat2x2f) -> Vertex { return vertex; }
