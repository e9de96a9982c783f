struct Line { @builtin(position) clip: vec4f, @location(0) colour: vec3f }

@vertex
fn lineEnd(@location(0) position: vec3f, @location(1) colour: vec3f) -> Line {
  // Drawn a little towards the eye, so that a line on the surface does not sink into its triangles.
  let nearer = position + direction(scene.eye - position) * 0.004 * min(scene.size, distance(scene.eye, position));
  return Line(scene.viewProjection * vec4f(nearer, 1), colour);
}

@fragment
fn seenLine(in: Line) -> @location(0) vec4f { return vec4f(in.colour, 1); }

@fragment
fn hiddenLine(in: Line) -> @location(0) vec4f { return vec4f(in.colour, 0.22); }
