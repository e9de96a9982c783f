fn selectColors(tile: u32) {}
fn storeColor(index: u32, at: vec2f) {}
fn placeColor(index: u32, source: u32) {}
fn echoColor(index: u32, source: u32) {}
