// What the passes know of a patch kind. Its WGSL reads `records` and defines four functions:
//
//   fn selectSpan(at: u32)             makes the record that starts at records[at] the current one
//   fn selectRow(v: f32)               does all the work that points with this v have in common
//   fn evaluate(u: f32) -> Jet         the jet on that row, with the position relative to records[at].xyz
//   fn bound(cell: vec4f, axes: mat3x3f) -> mat3x3f
//                                      bounds |Suu|, |Suv| and |Svv|, a column each, along the columns of `axes`,
//                                      over (u0, v0, u1, v1). It may change the current row.
//
// A span may be made of pieces. Its program then defines `pieceSliding` and the functions of one-piece.wgsl too.
// `selectPiece` or `seek` makes one piece the current one, and the last three functions above see only that piece.
//
// A span may be a part of another surface, its carrier. Its program then defines `fn shapeJet(u: f32) -> Jet`, the
// carrier's jet at that point, which gives normals and curvatures. For other programs that is `evaluate`.
//
// Compilers drop the terms of a Jet that a pass leaves unread, so one `evaluate` serves them all.

struct Jet { s: vec3f, u: vec3f, v: vec3f, uu: vec3f, uv: vec3f, vv: vec3f }
struct HomogeneousJet { s: vec4f, u: vec4f, v: vec4f, uu: vec4f, uv: vec4f, vv: vec4f }

fn jetAt(uv: vec2f) -> Jet {
  seek(uv);
  selectRow(uv.y);
  return evaluate(uv.x);
}

// The jet of xyz / w, by the quotient rule.
fn projectJet(h: HomogeneousJet) -> Jet {
  let over = 1 / h.s.w;
  let s = h.s.xyz * over;
  let u = (h.u.xyz - s * h.u.w) * over;
  let v = (h.v.xyz - s * h.v.w) * over;
  return Jet(
    s, u, v,
    (h.uu.xyz - s * h.uu.w - 2 * u * h.u.w) * over,
    (h.uv.xyz - s * h.uv.w - u * h.v.w - v * h.u.w) * over,
    (h.vv.xyz - s * h.vv.w - 2 * v * h.v.w) * over,
  );
}

// Turns a jet in (u, v) into one in (u, v) / size.
fn scaleJet(j: Jet, size: vec2f) -> Jet {
  return Jet(j.s, j.u * size.x, j.v * size.y, j.uu * size.x * size.x, j.uv * size.x * size.y, j.vv * size.y * size.y);
}

// The cubic Bernstein polynomials and their first and second derivatives, a column each.
fn cubicBasis(t: f32) -> mat3x4f {
  let s = 1 - t;
  let ss = s * s;
  let st = s * t;
  let tt = t * t;
  return mat3x4f(
    vec4f(ss * s, 3 * ss * t, 3 * s * tt, tt * t),
    3 * vec4f(-ss, ss - 2 * st, 2 * st - tt, tt),
    6 * vec4f(s, t - 2 * s, s - 2 * t, t),
  );
}

// The value and two derivatives of a Bézier curve, from the last three points of de Casteljau's scheme.
fn finishCurve(last: mat3x4f, degree: f32, t: f32) -> mat3x4f {
  let a = mix(last[0], last[1], t);
  let b = mix(last[1], last[2], t);
  return mat3x4f(mix(a, b, t), degree * (b - a), degree * (degree - 1) * (last[0] - 2 * last[1] + last[2]));
}

// The value and two derivatives of a Bézier curve in `records`, of degree 2 or more, by Horner's rule.
fn curveJet(at: u32, stride: u32, degree: u32, t: f32) -> mat3x4f {
  var window = mat3x4f(records[at], records[at + stride], records[at + 2 * stride]);
  var last = window;
  var weight = 1.0;
  for (var i = 1u; i + 2 <= degree; i++) {
    window = mat3x4f(window[1], window[2], records[at + (i + 2) * stride]);
    weight *= t * f32(degree - 1 - i) / f32(i);
    last = last * (1 - t) + window * weight;
  }
  return finishCurve(last, f32(degree), t);
}

fn fourRecords(at: u32) -> mat4x4f {
  return mat4x4f(records[at], records[at + 1], records[at + 2], records[at + 3]);
}
