import { mapPoint, mapVector } from '../math/affine.js';
import { negate, pointAt, setPoint, type Vec3 } from '../math/vec3.js';
import type { Instance } from '../model/assembly.js';
import type { SpanProgram } from '../patches/kind.js';

/** A span of a part as one instance shows it. It can be evaluated, but not bounded. */
export function placeSpan(
  { map }: Instance,
  program: SpanProgram,
  record: Float64Array,
): { program: SpanProgram; record: Float64Array } {
  const placed =
    (own: Pick<SpanProgram, 'evaluate'>): SpanProgram['evaluate'] =>
    (_, u, v, out) => {
      own.evaluate(record, u, v, out);
      for (let term = 0; term < 6; term++) setPoint(out, term, mapVector(map, pointAt(out, term)));
    };
  const carrier = program.carrier && { ...program.carrier, evaluate: placed(program.carrier) };
  return {
    program: { ...program, evaluate: placed(program), carrier },
    record: Float64Array.from(mapPoint(map, pointAt(record, 0))),
  };
}

/** In a mirror, Su x Sv points into the solid. */
export const outwards = (normal: Vec3, instance?: Instance): Vec3 => (instance?.isMirrored ? negate(normal) : normal);
