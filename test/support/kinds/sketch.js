import { modelFromCurves } from '../../../src/index.ts';
import { domeLoop } from '../sketches.js';

export const SKETCH_KINDS = {
  'ribbon, G2 blend': (random) => {
    const { points, lines } = domeLoop(random, 3 + Math.floor(4 * random()), 3);
    const curves = lines.map((line) => ({
      points: line.map((i) => points[i]),
      weights: line.map(() => 0.9 + 0.2 * random()),
    }));
    return modelFromCurves(curves, { surface: 'sketch', blend: 'g2', curveWeights: [[0, 0.5 + random()]] });
  },
};
