import { modelFromCurves, type Curve, type LoadOptions } from 'patchloom';
import type { Entry } from '../entry.js';

const RING = [1, 1, 0, -1, -1, -1, 0, 1];
const KNOTS = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4];

/** The section of an egg by the plane that two perpendicular unit vectors span. */
function section(x: number[], y: number[], stretch: number): Curve {
  const points = [...RING, 1].map((along, i) =>
    x.map((_, k) => (along * x[k] + RING[(i + 6) % 8] * y[k]) * (k === 0 ? stretch : 1)),
  );
  return { degree: 2, knots: KNOTS, points, weights: points.map((_, i) => (i & 1 ? Math.SQRT1_2 : 1)) };
}

/** Sections by planes that lean evenly round one axis. Every two of them cross twice. */
const sections = (count: number, stretch: number): Curve[] =>
  Array.from({ length: count }, (_, i) => {
    const [cos, sin] = [Math.cos((2 * Math.PI * i) / count), Math.sin((2 * Math.PI * i) / count)];
    return section([-sin, 0, cos], [0.5 * cos, -Math.sqrt(0.75), 0.5 * sin], stretch);
  });

export const SKETCH_DEMOS: Record<string, Entry> = {
  sketch: {
    label: 'Sketch: crossing sections',
    controls: {
      curves: { value: 5, min: 3, max: 5, step: 1 },
      stretch: { value: 1.3, min: 0.6, max: 2 },
      sweep: { value: 'rotating', choices: ['rotating', 'parallel'] },
      blend: { value: 'g1', choices: ['g1', 'g2'] },
      weight: { label: 'weight of curve 1', value: 1, min: 0.2, max: 5 },
    },
    load: (options, { curves, stretch, sweep, blend, weight }) =>
      modelFromCurves(sections(Number(curves), Number(stretch)), {
        ...options,
        surface: 'sketch',
        sweep: sweep as LoadOptions['sweep'],
        blend: blend as LoadOptions['blend'],
        curveWeights: [[0, Number(weight)]],
      }),
  },
};
