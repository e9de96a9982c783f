// For curvature shading: the principal curvatures take the place of the texture coordinates.
fn finishVertex(vertex: Vertex, jet: Jet, uvSlopes: mat2x2f) -> Vertex {
  let curvatures = select(principalCurvatures(jet, vertex.normal), vec2f(0), isThinnerThan(jet, SINGULAR, frame.unitArea));
  return Vertex(vertex.position, vertex.normal, curvatures);
}
