// S* = P + w (S - P) near an extraordinary vertex. src/patches/blend.ts gives the record.
// The jets of s and t are the x and y of one Jet; scalar jets use all three lanes alike.
const STAND_IN_DEPTH = 3.0;
const NEAREST = 1e-9;

fn timesJet(f: Jet, g: Jet) -> Jet {
  return Jet(
    f.s * g.s, f.u * g.s + f.s * g.u, f.v * g.s + f.s * g.v,
    f.uu * g.s + 2 * f.u * g.u + f.s * g.uu,
    f.uv * g.s + f.u * g.v + f.v * g.u + f.s * g.uv,
    f.vv * g.s + 2 * f.v * g.v + f.s * g.vv,
  );
}

fn plusJet(f: Jet, g: Jet, k: vec3f) -> Jet {
  return Jet(f.s + k * g.s, f.u + k * g.u, f.v + k * g.v, f.uu + k * g.uu, f.uv + k * g.uv, f.vv + k * g.vv);
}

fn laneOf(f: Jet, k: u32) -> Jet {
  return Jet(vec3f(f.s[k]), vec3f(f.u[k]), vec3f(f.v[k]), vec3f(f.uu[k]), vec3f(f.uv[k]), vec3f(f.vv[k]));
}

// The jet of F(f), from F and its two derivatives at f's value.
fn chainJet(outer: vec3f, f: Jet) -> Jet {
  return Jet(
    outer.xxx, outer.y * f.u, outer.y * f.v,
    outer.z * f.u * f.u + outer.y * f.uu, outer.z * f.u * f.v + outer.y * f.uv, outer.z * f.v * f.v + outer.y * f.vv,
  );
}

fn mapRow(at: u32) -> mat4x3f {
  return mat4x3f(vec3f(records[at].xy, 0), vec3f(records[at].zw, 0), vec3f(records[at + 1].xy, 0), vec3f(records[at + 1].zw, 0));
}

// psi(x / 2, y / 2) = lambda psi(x, y). At the vertex itself a plane map with psi's sides stands in.
fn characteristicJet(nets: u32, lambda: f32, place: vec2f) -> Jet {
  let reach = max(place.x, place.y);
  let depth = -frexp(max(reach, NEAREST)).exp;
  let scale = ldexp(2.0, depth);
  let cell = vec2u(place * scale >= vec2f(1));
  let x = cubicBasis(place.x * scale - f32(cell.x));
  let y = cubicBasis(place.y * scale - f32(cell.y));
  let at = nets + 8 * (max(cell.x + 2 * cell.y, 1) - 1);
  let rows = array(mapRow(at) * x, mapRow(at + 2) * x, mapRow(at + 4) * x, mapRow(at + 6) * x);
  let value = rows[0] * y[0].x + rows[1] * y[0].y + rows[2] * y[0].z + rows[3] * y[0].w;
  let slope = rows[0] * y[1].x + rows[1] * y[1].y + rows[2] * y[1].z + rows[3] * y[1].w;
  let bend = rows[0] * y[2].x + rows[1] * y[2].y + rows[2] * y[2].z + rows[3] * y[2].w;
  if (reach < NEAREST) {
    let speed = pow(2 * lambda, STAND_IN_DEPTH);
    return Jet(vec3f(0), speed * mapRow(nets)[3], speed * mapRow(nets + 14)[0], vec3f(0), vec3f(0), vec3f(0));
  }
  let jet = scaleJet(Jet(value[0], value[1], slope[0], value[2], slope[1], bend[0]), vec2f(scale));
  return plusJet(Jet(), jet, vec3f(pow(lambda, f32(depth))));
}

// c[0] + c[1] s + c[2] s² + c[3] s³
fn cubicJet(c: mat4x3f, s: Jet) -> Jet {
  let x = s.s;
  let slope = c[1] + x * (2 * c[2] + 3 * x * c[3]);
  let bend = 2 * c[2] + 6 * x * c[3];
  return Jet(
    c[0] + x * (c[1] + x * (c[2] + x * c[3])), slope * s.u, slope * s.v,
    bend * s.u * s.u + slope * s.uu, bend * s.u * s.v + slope * s.uv, bend * s.v * s.v + slope * s.vv,
  );
}

fn polynomialJet(at: u32, s: Jet, t: Jet) -> Jet {
  let none = vec3f(0);
  var total = cubicJet(mat4x3f(records[at + 9].xyz, none, none, none), s);
  total = plusJet(cubicJet(mat4x3f(records[at + 5].xyz, records[at + 8].xyz, none, none), s), timesJet(t, total), vec3f(1));
  total = plusJet(cubicJet(mat4x3f(records[at + 2].xyz, records[at + 4].xyz, records[at + 7].xyz, none), s), timesJet(t, total), vec3f(1));
  let plain = mat4x3f(records[at].xyz, records[at + 1].xyz, records[at + 3].xyz, records[at + 6].xyz);
  return plusJet(cubicJet(plain, s), timesJet(t, total), vec3f(1));
}

fn evaluate(u: f32) -> Jet {
  let plain = evaluatePlain(u);
  let uv = vec2f(u, faceV);
  let isFar = uv > vec2f(0.5);
  let blend = u32(records[faceAt + 2][u32(isFar.x) + 2 * u32(isFar.y)]);
  if (blend == 0) { return plain; }
  let at = faceAt + blend;
  let shape = records[at + 10];
  let place = shape.x * min(uv, 1 - uv);
  if (max(place.x, place.y) >= 0.5) { return plain; }
  let map = scaleJet(characteristicJet(at + 11, shape.y, place), select(shape.xx, -shape.xx, isFar));
  let squares = timesJet(map, map);
  let square = plusJet(laneOf(squares, 0), laneOf(squares, 1), vec3f(1));
  let radius = sqrt(square.s.x);
  let z = (radius / shape.y - shape.z) / (1 - shape.z);
  if (z >= 1) { return plain; }
  let polynomial = polynomialJet(at, laneOf(map, 0), laneOf(map, 1));
  if (z <= 0) { return polynomial; }
  let over = 1 / (shape.y * (1 - shape.z));
  let across = chainJet(vec3f(z, over / (2 * radius), -over / (4 * radius * square.s.x)), square);
  let hump = z * (1 - z);
  let w = chainJet(vec3f(z * z * z * (10 - 15 * z + 6 * z * z), 30 * hump * hump, 60 * hump * (1 - 2 * z)), across);
  return plusJet(polynomial, timesJet(w, plusJet(plain, polynomial, vec3f(-1))), vec3f(1));
}
