import type { Vec3 } from '../../math/vec3.js';

/** An OBJ file with an object for each polyline. A closed one ends at its first vertex. */
export function* polylinesObj(polylines: readonly { closed: boolean; points: Vec3[] }[]): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  yield encoder.encode('# Patchloom\n');
  let first = 1;
  for (const [index, { closed, points }] of polylines.entries()) {
    const vertices = points.map((point) => `v ${point.join(' ')}\n`).join('');
    const line = [...points.map((_, i) => first + i), ...(closed ? [first] : [])].join(' ');
    yield encoder.encode(`o branch-${index + 1}\n${vertices}l ${line}\n`);
    first += points.length;
  }
}
