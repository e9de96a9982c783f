import { mat4d } from 'wgpu-matrix';
import { closestPoint, evaluate } from '../../src/index.ts';
import { addScaled, pointAt, unit } from '../../src/math/vec3.ts';
import { randomQueries, visitSamples } from './measure.js';
import { seeded } from './shapes.js';

export const VIEWPORT = [320, 240];

/**
 * A seeded camera that looks at a point of the surface from between 1/300 of the size and 3 sizes away. One in four is
 * orthographic, one in four has reversed depth with no far plane, and in some the near plane cuts the model.
 */
export function randomView(model, seed) {
  const random = seeded(1000 + seed);
  const target = pointAt(evaluate(model, randomQueries(model, 1, seed)).positions, 0);
  const distance = 3 * model.size * 1000 ** -random();
  const eye = addScaled(target, unit([random() - 0.5, random() - 0.5, random() - 0.5]), distance);
  const [aspect, near, angle] = [VIEWPORT[0] / VIEWPORT[1], distance * (seed % 3 ? 0.02 : 0.9), 0.3 + random()];
  const projection = [
    () => mat4d.ortho(-aspect * distance, aspect * distance, -distance, distance, near, 5 * model.size),
    () => mat4d.perspectiveReverseZ(angle, aspect, near),
    () => mat4d.perspective(angle, aspect, near, 5 * model.size),
  ][Math.min(seed % 4, 2)]();
  return { viewProjection: mat4d.multiply(projection, mat4d.lookAt(eye, target, [0, 1, 0])), viewport: VIEWPORT };
}

/** A point's place on the screen in pixels, and whether it is in the frustum. */
export function onScreen({ viewProjection: m, viewport }, point) {
  const row = (k) => m[k] * point[0] + m[4 + k] * point[1] + m[8 + k] * point[2] + m[12 + k];
  const [x, y, z, w] = [row(0), row(1), row(2), row(3)];
  return {
    x: (x / w / 2) * viewport[0],
    y: (y / w / 2) * viewport[1],
    isSeen: Math.abs(x) <= w && Math.abs(y) <= w && z >= 0 && z <= w,
  };
}

/** The greatest distance on the screen between the mesh of a labelled model and its surface, where either is seen. */
export function pixelError(model, mesh, view) {
  let worst = 0;
  const errorAt = (point, foot) => {
    const [a, b] = [onScreen(view, point), onScreen(view, foot)];
    return a.isSeen || b.isSeen ? Math.hypot(a.x - b.x, a.y - b.y) : 0;
  };
  visitSamples(model, mesh, (point, foot) => {
    if (errorAt(point, foot) > 1.001 * worst)
      worst = Math.max(worst, errorAt(point, closestPoint(model, point).position));
  });
  return worst;
}
