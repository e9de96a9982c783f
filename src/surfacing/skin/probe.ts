// Looks at a patch for the two faults that the construction does not rule out: a fold, and a solid that pokes through.
import { add, clamp, cross, dot, lerp, pointAt, sub, type Vec3 } from '../../math/vec3.js';
import { DU, DV, newJet, POSITION, type Patch } from '../../patches/kind.js';
import { gaugeOf, type Solid } from './solid.js';

export interface Finding {
  /** A place where the patch faces the skeleton. */
  fold?: Vec3;
  /** For each solid, the least gauge of the patch: under 1 where it pokes through. */
  gauges: number[];
}

const STOPS = [0.01, 0.15, 0.38, 0.62, 0.85, 0.99];
/** Between samples that are all this far out, the patch does not reach the solid. */
const CLEAR = 1.2;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const jet = newJet();

/** `solids` is the one solid that the patch caps, or the two that it links. */
export function probe(patch: Patch, solids: readonly Solid[]): Finding {
  const { program, records } = patch.kind.spans(patch);
  const pointOn = (u: number, v: number): Vec3 => {
    program.evaluate(records[0], u, v, jet);
    return add(pointAt(jet, POSITION), pointAt(records[0], 0));
  };
  const [start, end] = [solids[0].rest.centre, solids.at(-1)!.rest.centre];
  const bone = sub(end, start);
  let fold: Vec3 | undefined;
  const samples = STOPS.flatMap((v) =>
    STOPS.map((u) => {
      const point = pointOn(u, v);
      const nearest = lerp(start, end, clamp(dot(sub(point, start), bone) / dot(bone, bone) || 0));
      if (!(dot(cross(pointAt(jet, DU), pointAt(jet, DV)), sub(point, nearest)) > 0)) fold ??= point;
      return { u, v, point };
    }),
  );
  const gauges = solids.map((solid) => {
    const values = samples.map(({ point }) => gaugeOf(solid, point));
    let least = Math.min(...values);
    let { u, v } = samples[Math.max(0, values.indexOf(least))];
    // The gauge has a ridge along each edge of the solid, so the search keeps turning its steps.
    for (
      let [step, tries] = [0.15, 0];
      tries < 120 && step > 1e-3 && least < 1 + (CLEAR - 1) * (step / 0.15);
      tries++
    ) {
      const [s, t] = [
        clamp(u + step * Math.cos(tries * GOLDEN_ANGLE)),
        clamp(v + step * Math.sin(tries * GOLDEN_ANGLE)),
      ];
      const value = gaugeOf(solid, pointOn(s, t));
      if (value < least) [least, u, v] = [value, s, t];
      else step *= 0.88;
    }
    return least;
  });
  return { fold, gauges };
}
