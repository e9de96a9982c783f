import { cross, dot, length, pointAt, type Vec3 } from '../../math/vec3.js';
import { DU, DV, newJet, type Spans } from '../../patches/kind.js';
import { spanRect } from '../../patches/rect.js';

const STEPS = 4;
/** A normal that turns by more than a right angle within 1/128 of a span has turned over. */
const HALVINGS = 5;
/** Keeps away from the sides of a span, where a normal may be only a limit. */
const INSET = 0.01;

interface Sample {
  s: number;
  t: number;
  normal: Vec3;
}

const jet = newJet();

/** A place (u, v) in one span of a patch at which the normal turns over, if there is one. */
export function foldIn({ program, records, breaks }: Spans, span: number): number[] | undefined {
  const sampleAt = (s: number, t: number): Sample => {
    program.evaluate(records[span], s, t, jet);
    const [du, dv] = [pointAt(jet, DU), pointAt(jet, DV)];
    const normal = cross(du, dv);
    // Where the surface has no area, the direction is only rounding.
    return { s, t, normal: length(normal) > 1e-12 * (dot(du, du) + dot(dv, dv)) ? normal : [0, 0, 0] };
  };
  const between = (a: Sample, b: Sample, halvings: number): Sample | undefined => {
    if (dot(a.normal, b.normal) >= 0) return undefined;
    const middle = sampleAt((a.s + b.s) / 2, (a.t + b.t) / 2);
    if (halvings === 0 || length(middle.normal) === 0) return middle;
    return between(a, middle, halvings - 1) ?? between(middle, b, halvings - 1);
  };
  // The steps are uneven, since a symmetric fold would lie on an even one and give it no normal.
  const stops = Array.from({ length: STEPS + 1 }, (_, k) => INSET + ((1 - 2.3 * INSET) * k) / STEPS);
  const grid = stops.map((t) => stops.map((s) => sampleAt(s, t)));
  for (let j = 0; j <= STEPS; j++) {
    for (let i = 0; i < STEPS; i++) {
      const fold = between(grid[j][i], grid[j][i + 1], HALVINGS) ?? between(grid[i][j], grid[i + 1][j], HALVINGS);
      if (!fold) continue;
      const [u0, v0, u1, v1] = spanRect(breaks, span);
      return [u0 + fold.s * (u1 - u0), v0 + fold.t * (v1 - v0)];
    }
  }
  return undefined;
}
