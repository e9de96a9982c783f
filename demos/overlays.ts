import type { Branch, Model, SurfacePoint } from 'patchloom';
import { addScaled, cross, perpendicular, type Vec3 } from '../src/math/vec3.js';
import type { Camera } from '../src/render/camera.js';
import { cageLines, edgeLines, type Lines } from '../src/render/lines.js';
import { settings } from './settings.js';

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

export function branchLines(branches: Branch[], colour: Vec3): Lines {
  const ends = branches.flatMap(({ closed, points }) =>
    points.slice(0, closed ? undefined : -1).flatMap((point, i) => [point, points[(i + 1) % points.length]]),
  );
  return { ends, colour };
}

/** A small star at each point. */
export function starLines(points: Vec3[], size: number, colour: Vec3): Lines {
  const ends = points.flatMap((point) =>
    [0, 1, 2].flatMap((k) => [-size, size].map((way) => addScaled(point, [+(k === 0), +(k === 1), +(k === 2)], way))),
  );
  return { ends, colour };
}

/** The lines over a model. Those that follow from its shape are made when the settings first ask for them. */
export class Overlays {
  frustum?: Lines;
  marker?: Lines;
  private cage?: Lines;
  private edges?: Lines[];

  forgetShape(): void {
    this.cage = this.edges = this.marker = undefined;
  }

  /** `drawn` are a demo's own. */
  linesOver(model: Model, drawn: Lines[] = []): Lines[] {
    const cage = settings.cage || settings.tool !== 'look' ? (this.cage ??= cageLines(model)) : undefined;
    const edges = settings.edges ? (this.edges ??= edgeLines(model)) : [];
    return [cage, ...edges, ...drawn, this.frustum, this.marker].filter((lines) => lines !== undefined);
  }
}
