fn partOf(rect: vec4f, part: vec4f) -> vec4f { return mix(rect.xyxy, rect.zwzw, part); }

fn cellOf(place: vec2u, count: u32) -> vec4f { return vec4f(vec4u(place, place + 1)) / f32(count); }

// The jet in the middle of a part of the current span.
fn middleJet(cell: vec4f) -> Jet {
  selectRow((cell.y + cell.w) / 2);
  return evaluate((cell.x + cell.z) / 2);
}

fn tangentHull(jet: Jet, origin: vec3f, cell: vec4f, slack: f32) -> Hull {
  let half = (cell.zw - cell.xy) / 2;
  return Hull(origin + jet.s, jet.u * half.x, jet.v * half.y, slack);
}
