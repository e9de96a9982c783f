// A Bézier triangle, or with HAS_TWINS a quartic Gregory one. (u, v) has the barycentric coordinates
// ((1 - u)(1 - v), u (1 - v), v), and the carrier is the triangle in the last two of them.
const TRIANGLE_MARGIN = 1.15;
const BESIDE_CORNER = 1e-4;

var<private> triangleAt: u32;
var<private> triangleDegree: u32;
var<private> triangleGaps: mat3x3f;
var<private> triangleV: f32;

fn trianglePoint(i: u32) -> vec3f { return records[triangleAt + 1 + i].xyz; }

fn selectSpan(at: u32) {
  triangleAt = at;
  triangleDegree = select(u32(records[at].w), 4, HAS_TWINS);
  if (HAS_TWINS) { triangleGaps = mat3x3f(trianglePoint(15), trianglePoint(16), trianglePoint(17)); }
}

fn selectRow(v: f32) { triangleV = v; }

// `a`, `b` and `c` are the corner triangles of the quadratic that is left two steps before de Casteljau's scheme ends.
fn triangleNetJet(place: vec3f) -> Jet {
  let m = triangleDegree - 2;
  var a = mat3x3f();
  var rest = mat3x3f();
  var at = 0u;
  var rowShare = 1.0;
  for (var j = 0u; j <= m; j++) {
    let above = m + 3 - j;
    var rowA = mat3x3f();
    var rowRest = mat3x3f();
    var share = rowShare;
    for (var i = 0u; i + j <= m; i++) {
      rowA = rowA * place.x + mat3x3f(trianglePoint(at), trianglePoint(at + 1), trianglePoint(at + above)) * share;
      rowRest = rowRest * place.x + mat3x3f(trianglePoint(at + 2), trianglePoint(at + above + 1), trianglePoint(at + 2 * above - 1)) * share;
      share *= place.y * f32(m - j - i) / f32(i + 1);
      at++;
    }
    a += rowA;
    rest += rowRest;
    rowShare *= place.z * f32(m - j) / f32(j + 1);
    at += 2;
  }
  let b = mat3x3f(a[1], rest[0], rest[1]);
  let c = mat3x3f(a[2], rest[1], rest[2]);
  let n = f32(triangleDegree);
  let towardsB = (b - a) * n;
  let towardsC = (c - a) * n;
  return Jet(
    mat3x3f(a * place, b * place, c * place) * place, towardsB * place, towardsC * place,
    (n - 1) * (towardsB[1] - towardsB[0]), (n - 1) * (towardsB[2] - towardsB[0]), (n - 1) * (towardsC[2] - towardsC[0]),
  );
}

// The lanes are the corners. Each gap has the weight W = 12 a² b c p, where a is its corner's coordinate, b and c are
// the next two, and p = b / (b + c). A step is how a, b and c change along a parameter, a column each.
const STEP_S = mat3x3f(-1, 1, 0, 1, 0, -1, 0, -1, 1);
const STEP_T = mat3x3f(-1, 0, 1, 0, 1, -1, 1, -1, 0);

fn along(step: mat3x3f, byA: vec3f, byB: vec3f, byC: vec3f) -> vec3f { return step[0] * byA + step[1] * byB + step[2] * byC; }

// The derivatives by a, b and c of W's derivative along a step. `pure` holds Waa, Wbb and Wcc; `mixed` Wbc, Wca and Wab.
fn bendsAlong(step: mat3x3f, pure: mat3x3f, mixed: mat3x3f) -> mat3x3f {
  return mat3x3f(along(step, pure[0], mixed[2], mixed[1]), along(step, mixed[2], pure[1], mixed[0]), along(step, mixed[1], mixed[0], pure[2]));
}

fn shapeJet(u: f32) -> Jet {
  let a = vec3f(vec2f(1 - u, u) * (1 - triangleV), triangleV);
  let net = triangleNetJet(a);
  if (!HAS_TWINS) { return net; }
  let b = a.yzx;
  let c = a.zxy;
  // The nudge makes p = 1/2 at a corner itself.
  let own = max(b.xy, vec2f(1e-18));
  let p = vec3f(own / (own + max(c.xy, vec2f(1e-18))), 1 - u);
  let q = 1 - p;
  let aa = a * a;
  let g = 12 * b * c * p;
  let gb = 12 * c * p * (1 + q);
  let gc = 12 * b * p * p;
  let pure = mat3x3f(2 * g, 24 * aa * q * q * q, -24 * aa * p * p * p);
  let mixed = mat3x3f(12 * aa * p * p * (1 + 2 * q), 2 * a * gc, 2 * a * gb);
  let byS = bendsAlong(STEP_S, pure, mixed);
  let byT = bendsAlong(STEP_T, pure, mixed);
  return Jet(
    net.s + triangleGaps * (aa * g),
    net.u + triangleGaps * along(STEP_S, 2 * a * g, aa * gb, aa * gc),
    net.v + triangleGaps * along(STEP_T, 2 * a * g, aa * gb, aa * gc),
    net.uu + triangleGaps * along(STEP_S, byS[0], byS[1], byS[2]),
    net.uv + triangleGaps * along(STEP_T, byS[0], byS[1], byS[2]),
    net.vv + triangleGaps * along(STEP_T, byT[0], byT[1], byT[2]),
  );
}

// The carrier's jet in (u, v), but for the twist that the collapse adds.
fn collapsedJet(c: Jet, u: f32) -> Jet {
  let width = 1 - triangleV;
  let mixed = c.uv - u * c.uu;
  return Jet(c.s, width * c.u, c.v - u * c.u, width * width * c.uu, width * mixed, c.vv - u * (c.uv + mixed));
}

fn evaluate(u: f32) -> Jet {
  let carrier = shapeJet(u);
  var jet = collapsedJet(carrier, u);
  jet.uv -= carrier.u;
  return jet;
}

// That twist takes no mesh triangle off the surface, so it does not count.
fn bound(cell: vec4f, axes: mat3x3f) -> mat3x3f {
  let steps = vec2u(ceil((cell.zw - cell.xy) * f32(4 * ((triangleDegree + 1) / 2)) - 0.01));
  var most = vec3f(0);
  for (var j = 0u; j <= steps.y; j++) {
    for (var i = 0u; i <= steps.x; i++) {
      let uv = mix(cell.xy, cell.zw, vec2f(vec2u(i, j)) / vec2f(max(steps, vec2u(1))));
      // A Gregory corner's bends are greatest along one of its sides, so those are sampled.
      let corner = u32(HAS_TWINS && min(uv.x, 1 - uv.x) + uv.y < 1e-6);
      for (var side = 0u; side <= corner; side++) {
        let at = abs(uv - BESIDE_CORNER * vec2f(vec2u(corner - side, side)));
        selectRow(at.y);
        let jet = collapsedJet(shapeJet(at.x), at.x);
        most = max(most, vec3f(length(jet.uu), length(jet.uv), length(jet.vv)));
      }
    }
  }
  most *= TRIANGLE_MARGIN;
  return mat3x3f(vec3f(0, 0, most.x), vec3f(0, 0, most.y), vec3f(0, 0, most.z));
}
