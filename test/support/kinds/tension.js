import { loadModel } from '../../../src/index.ts';
import { domeLoop, polylineObj } from '../sketches.js';

export const TENSION_KINDS = {
  ribbon: (random) =>
    loadModel(polylineObj(domeLoop(random, 3 + Math.floor(3 * random()), 2)), {
      surface: 'tension',
      pointTension: 1 + random(),
      intervalTension: 1.5 + 2 * random(),
      faces: [{ centre: 0.1 }],
    }),
};
