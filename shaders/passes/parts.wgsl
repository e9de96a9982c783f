// For an assembly, whose tiles are rated and evaluated in their parts' own coordinates. no-parts.wgsl stands in for any other model.
var<private> currentPart: u32;

fn selectPart(tile: u32) {
  currentPart = recordHolding(tileWord(tile, TILE_PATCH), partAt(0, PART_PATCH), PART_WORDS, 0, frame.partCount);
}

// What the positions of the part are relative to.
fn partOrigin() -> vec3f { return planVector(partAt(currentPart, PART_ANCHOR)); }

fn partTolerance() -> f32 { return frame.tolerance / planFloat(partAt(currentPart, PART_STRETCH)); }
