import type { SurfacePoint } from 'patchloom';
import { addScaled, cross, perpendicular, type Vec3 } from '../src/math/vec3.js';
import type { Camera } from '../src/render/camera.js';
import type { Lines } from '../src/render/lines.js';

/** The sides of a camera's view, out to a little behind its target. */
export function frustumLines(camera: Camera, aspect: number): Lines {
  const rays = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([x, y]) => camera.ray(x, y, aspect));
  const far = rays.map(({ origin, direction }) => addScaled(origin, direction, 1.6 * camera.distance));
  return { ends: rays.flatMap(({ origin }, i) => [origin, far[i], far[i], far[(i + 1) % 4]]), colour: [0.5, 1, 0.6] };
}

/** A cross in the tangent plane, and the normal. */
export function markerLines({ position, normal }: SurfacePoint, size: number): Lines {
  const tangent = perpendicular(normal);
  const arm = (direction: Vec3): Vec3[] => [-0.25, 0.25].map((side) => addScaled(position, direction, side * size));
  return {
    ends: [...arm(tangent), ...arm(cross(normal, tangent)), position, addScaled(position, normal, size)],
    colour: [1, 0.92, 0.5],
  };
}
