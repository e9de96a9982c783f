fn placeSums(thread: u32, own: vec3u) -> vec3u { return own; }
fn placedGroupStart(group: u32) -> u32 { return groupStart(group); }
fn finishPlacing(thread: u32, placed: vec3u) {}
