// For a program whose spans are not made of pieces.
fn pieceCount() -> u32 { return 1; }
fn pieceRect(piece: u32) -> vec4f { return vec4f(0, 0, 1, 1); }
fn selectPiece(piece: u32) {}
fn seek(uv: vec2f) {}
fn isInPiece(uv: vec2f) -> bool { return true; }
