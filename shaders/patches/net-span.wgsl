// A Bézier span, polynomial or rational, on the net of bicubic.wgsl or bezier.wgsl.
fn selectSpan(at: u32) { selectNet(at); }

fn selectRow(v: f32) { selectNetRow(v); }

fn evaluate(u: f32) -> Jet {
  let h = netJet(u);
  if (RATIONAL) { return projectJet(h); }
  return Jet(h.s.xyz, h.u.xyz, h.v.xyz, h.uu.xyz, h.uv.xyz, h.vv.xyz);
}

fn bound(cell: vec4f, axes: mat3x3f) -> mat3x3f {
  if (!RATIONAL) { return polynomialBends(encloseNet(cell, axes, Jet())); }
  selectRow((cell.y + cell.w) / 2);
  return rationalBends(encloseNet(cell, axes, evaluate((cell.x + cell.z) / 2)));
}
