// Finds the piece of a face that holds a point, and evaluates it. src/patches/subdivision.ts gives the record.
const PIECE_SLOTS = 21u;

var<private> faceAt: u32;
var<private> faceRoot: f32;
var<private> faceNets: u32;
var<private> faceV: f32;
// The current piece: its rectangle, one over its extent, and its origin.
var<private> pieceBox: vec4f;
var<private> pieceScale: vec2f;
var<private> pieceOrigin: vec3f;

fn selectSpan(at: u32) {
  faceAt = at;
  faceRoot = records[at + 1].x;
  faceNets = at + u32(records[at + 1].y);
}

fn pieceCount() -> u32 { return u32(records[faceAt].w); }
fn pieceRect(piece: u32) -> vec4f { return records[faceAt + 3 + 2 * piece]; }
fn pieceSliding(piece: u32) -> f32 { return records[faceAt + 4 + 2 * piece].x; }

fn selectPiece(piece: u32) {
  let net = faceNets + PIECE_SLOTS * piece;
  pieceBox = pieceRect(piece);
  pieceScale = 1 / (pieceBox.zw - pieceBox.xy);
  pieceOrigin = records[net].xyz;
  selectSpanPiece(net);
}

fn seek(uv: vec2f) {
  var node = faceRoot;
  while (node < 0) {
    let at = faceAt + u32(-node);
    let isBeyond = vec2u(uv >= records[at].xy);
    node = records[at + 1][isBeyond.x + 2 * isBeyond.y];
  }
  selectPiece(u32(node));
}

fn isInPiece(uv: vec2f) -> bool { return all((uv >= pieceBox.xy) & (uv <= pieceBox.zw)); }

fn selectRow(v: f32) {
  faceV = v;
  selectRowPiece(saturate((v - pieceBox.y) * pieceScale.y));
}

fn evaluate(u: f32) -> Jet {
  var jet = scaleJet(evaluatePiece(saturate((u - pieceBox.x) * pieceScale.x)), pieceScale);
  jet.s += pieceOrigin;
  return jet;
}

fn bound(cell: vec4f, axes: mat3x3f) -> mat3x3f {
  let most = boundPiece(saturate((cell - pieceBox.xyxy) * pieceScale.xyxy), axes);
  let squares = pieceScale.xxy * pieceScale.xyy;
  return mat3x3f(most[0] * squares.x, most[1] * squares.y, most[2] * squares.z);
}
