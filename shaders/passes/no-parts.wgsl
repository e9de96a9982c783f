fn selectPart(tile: u32) {}
fn partOrigin() -> vec3f { return frame.origin.xyz; }
fn partTolerance() -> f32 { return frame.tolerance; }
