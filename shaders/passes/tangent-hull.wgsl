fn partOf(rect: vec4f, part: vec4f) -> vec4f { return mix(rect.xyxy, rect.zwzw, part); }

fn cellOf(place: vec2u, count: u32) -> vec4f { return vec4f(vec4u(place, place + 1)) / f32(count); }

// The jet in the middle of a part of the current span.
fn middleJet(cell: vec4f) -> Jet { return jetAt((cell.xy + cell.zw) / 2); }

fn tangentHull(jet: Jet, origin: vec3f, cell: vec4f, slack: f32) -> Hull {
  let half = (cell.zw - cell.xy) / 2;
  return Hull(origin + jet.s, jet.u * half.x, jet.v * half.y, slack);
}

// A tangent, the direction across it, and the normal. Those axes keep the bounds tight.
fn axesAlong(direction: vec3f, normal: vec3f) -> mat3x3f {
  let tangent = unitOr(direction * sqrt(frame.unitArea), perpendicular(normal));
  let across = unitOr(cross(normal, tangent), perpendicular(tangent));
  return mat3x3f(tangent, across, cross(tangent, across));
}

// Adds what a displacement of the stated amplitude and wavelength may bend, in a cell of this size.
fn withRelief(bend: vec3f, cell: Hull, size: vec2f) -> vec3f {
  let speed = 2 * vec2f(length(cell.halfU), length(cell.halfV)) / size + (bend.xz * size + bend.y * size.yx) / 2 + frame.rounding;
  let phase = frame.waveNumber * speed + min(bend.xz / speed + bend.y / speed.yx, vec2f(6.3));
  return bend + frame.amplitude * phase.xxy * phase.xyy;
}
