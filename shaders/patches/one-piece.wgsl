// For a program whose spans are not made of pieces.
fn seek(u: f32) -> f32 { return 1; }
