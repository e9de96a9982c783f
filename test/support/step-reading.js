// Runs the STEP reader alone, and measures what it gives.
import { trackPoint, trackRange } from '../../src/curves/track.ts';
import { readStep } from '../../src/formats/step/read.ts';

export function read(text, options = {}) {
  const [warnings, progress] = [[], []];
  for (const steps = readStep(text, options, warnings); ;) {
    const { done, value } = steps.next();
    if (done) return { ...value.brep, curves: value.curves, part: value.brep.parts[0], warnings, progress };
    progress.push(value.done);
  }
}

/** `count` + 1 points at equal steps of the parameter. */
export function samples(track, count = 2) {
  const [from, to] = trackRange(track);
  return Array.from({ length: count + 1 }, (_, k) => trackPoint(track, from + ((to - from) * k) / count));
}

/** How many edges are not used exactly once each way. */
export function openEdges({ edges, faces }) {
  const uses = new Array(2 * edges.length).fill(0);
  for (const use of faces.flatMap((face) => face.loops.flat())) uses[use]++;
  return edges.filter((_, i) => uses[2 * i] !== 1 || uses[2 * i + 1] !== 1).length;
}

/** The area vector that a face's loops enclose, which is its area times its normal if it is flat. */
export function areaVector({ edges }, { loops }) {
  const total = [0, 0, 0];
  for (const use of loops.flat()) {
    const points = samples(edges[use >> 1].curve, 2000);
    points.slice(1).forEach((b, i) => {
      const a = points[i];
      for (let k = 0; k < 3; k++)
        total[k] += (use & 1 ? -0.5 : 0.5) * (a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
    });
  }
  return total;
}

/** The area and the volume of indexed triangles. */
export function measures({ positions, indices }) {
  let [area, volume] = [0, 0];
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((i) => [0, 1, 2].map((k) => positions[3 * indices[at + i] + k]));
    const normal = [1, 2, 0].map(
      (i) => (b[i] - a[i]) * (c[(i + 1) % 3] - a[(i + 1) % 3]) - (b[(i + 1) % 3] - a[(i + 1) % 3]) * (c[i] - a[i]),
    );
    area += Math.hypot(...normal) / 2;
    volume += (a[0] * normal[0] + a[1] * normal[1] + a[2] * normal[2]) / 6;
  }
  return { area, volume };
}
