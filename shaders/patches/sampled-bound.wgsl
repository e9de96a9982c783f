// For spans that have no control net to bound them. The margin covers the peaks between samples.
const SAMPLE_STEPS = 3;
const SAMPLE_MARGIN = 1.15;

fn bound(whole: vec4f, axes: mat3x3f) -> mat3x3f {
  let cell = mix(whole, whole.zwxy, SAMPLE_INSET);
  var most = mat3x3f();
  for (var j = 0; j <= SAMPLE_STEPS; j++) {
    selectRow(mix(cell.y, cell.w, f32(j) / SAMPLE_STEPS));
    for (var i = 0; i <= SAMPLE_STEPS; i++) {
      let jet = evaluate(mix(cell.x, cell.z, f32(i) / SAMPLE_STEPS));
      most = mat3x3f(max(most[0], abs(jet.uu * axes)), max(most[1], abs(jet.uv * axes)), max(most[2], abs(jet.vv * axes)));
    }
  }
  return most * SAMPLE_MARGIN;
}
