// Moves a vertex along its normal by the user's `displace`, and tilts the normal to match. Copies of a vertex may move
// apart here; the weld pass brings them together again.
fn heightAt(position: vec3f, normal: vec3f, uv: vec2f) -> f32 {
  return clamp(displace(position + partOrigin(), normal, uv), -frame.amplitude, frame.amplitude);
}

// The displaced surface's derivative along one parameter, from those of the position, the normal and the texture.
fn displacedTangent(vertex: Vertex, height: f32, tangent: vec3f, turn: vec3f, uvSlope: vec2f) -> vec3f {
  let step = 0.05 / max(frame.waveNumber * length(tangent), 1);
  let ahead = heightAt(vertex.position + step * tangent, vertex.normal + step * turn, vertex.uv + step * uvSlope);
  let behind = heightAt(vertex.position - step * tangent, vertex.normal - step * turn, vertex.uv - step * uvSlope);
  return tangent + height * turn + (ahead - behind) / (2 * step) * vertex.normal;
}

fn finishVertex(vertex: Vertex, jet: Jet, uvSlopes: mat2x2f) -> Vertex {
  let n = vertex.normal;
  let height = heightAt(vertex.position, n, vertex.uv);
  let over = frame.unitArea / max(length(cross(jet.u * frame.unitArea, jet.v)), 1e-18);
  let turnU = (cross(jet.uu, jet.v) + cross(jet.u, jet.uv)) * over;
  let turnV = (cross(jet.uv, jet.v) + cross(jet.u, jet.vv)) * over;
  let u = displacedTangent(vertex, height, jet.u, turnU - n * dot(turnU, n), uvSlopes[0]);
  let v = displacedTangent(vertex, height, jet.v, turnV - n * dot(turnV, n), uvSlopes[1]);
  let tilted = unitOr(cross(u * frame.unitArea, v), n);
  let isSound = !isThinnerThan(jet, SINGULAR, frame.unitArea) & (dot(tilted, n) > 0);
  return Vertex(vertex.position + height * n, select(n, tilted, isSound), vertex.uv);
}
