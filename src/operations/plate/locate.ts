// Finds the elements at a place.
import { PatchloomError } from '../../errors.js';
import { buildBoxTree, searchBoxTree, type BoxTree } from '../../math/box-tree.js';
import { boxOf, distanceToBox } from '../../math/box.js';
import { cross2, length2, nearestOnSegment, sub2, type Vec2 } from '../../math/vec2.js';
import { AXES, clamp } from '../../math/vec3.js';
import { Chart, quadPoint, type Quad } from './element.js';
import { quadOf, type PlateMesh } from './mesh.js';
import { namePoint } from './plane.js';

export interface Spot {
  element: number;
  u: number;
  v: number;
}

/** How far from the plate, as a share of its size, a place may be and still count as on it. */
export const REACH = 1e-5;

function nearestOnQuad(quad: Quad, point: Vec2): Vec2 {
  const turns = quad.map((corner, k) => cross2(sub2(quad[(k + 1) & 3], corner), sub2(point, corner)));
  if (turns.every((turn) => turn >= 0) || turns.every((turn) => turn <= 0)) return point;
  return quad
    .map((corner, k) => nearestOnSegment(corner, quad[(k + 1) & 3], point))
    .reduce((best, own) => (length2(sub2(own, point)) < length2(sub2(best, point)) ? own : best));
}

/** Newton's method, kept in the square, where a convex quad's map is regular. */
function parametersOf(quad: Quad, point: Vec2): [number, number] {
  let [u, v] = [0.5, 0.5];
  for (let step = 0, moved = 1; step < 50 && moved > 1e-14; step++) {
    const [{ du, dv, determinant }, miss] = [new Chart(quad, u, v), sub2(point, quadPoint(quad, u, v))];
    const [s, t] = [clamp(u + cross2(miss, dv) / determinant), clamp(v + cross2(du, miss) / determinant)];
    [u, v, moved] = [s, t, Math.abs(s - u) + Math.abs(t - v)];
  }
  // At a corner, curvature depends on the direction from which one comes, and rounding should not choose that.
  const snapped = (t: number): number => (Math.abs(t - Math.round(t)) < 1e-9 ? Math.round(t) : t);
  return [snapped(u), snapped(v)];
}

export class Locator {
  private readonly tree: BoxTree;

  constructor(private readonly mesh: PlateMesh) {
    this.tree = buildBoxTree(mesh.elements.map((_, i) => boxOf(quadOf(mesh, i).flatMap(([x, y]) => [x, y, 0]))));
  }

  /** The elements whose boxes come within `reach` of a point. */
  around([x, y]: Vec2, reach: number): number[] {
    const found: number[] = [];
    searchBoxTree(
      this.tree,
      (box) => distanceToBox(box, [x, y, 0]),
      () => reach,
      (element) => found.push(element),
    );
    return found;
  }

  /** The elements at a place in plan: several on an edge or a vertex. `what` names the place if there are none. */
  spotsAt(x: number, y: number, what: string): Spot[] {
    const { plane } = this.mesh;
    const point = plane.fromPlan(x, y);
    const near = this.around(point, REACH * plane.size).map((element) => {
      const nearest = nearestOnQuad(quadOf(this.mesh, element), point);
      return { element, nearest, gap: length2(sub2(nearest, point)) };
    });
    const least = near.reduce((best, { gap }) => Math.min(best, gap), Infinity);
    if (!(least <= REACH * plane.size)) {
      const axes = AXES.filter((axis) => axis !== plane.up).join(', ');
      throw new PatchloomError('bad-option', `${what} at (${axes}) = ${namePoint([x, y])} is not on the plate`);
    }
    return near
      .filter(({ gap }) => gap <= least + 1e-12 * plane.size)
      .map(({ element, nearest }) => {
        const [u, v] = parametersOf(quadOf(this.mesh, element), nearest);
        return { element, u, v };
      });
  }
}

/** Refuses a hanging node and warns of a slit. Both look joined, but are borders, and would be supported as such. */
export function checkSeams(mesh: PlateMesh, locator: Locator, warnings: string[]): void {
  const { nodes, elements, edges, edgeOf, input, plane } = mesh;
  const slit = new Set<number>();
  for (const { ends, sides } of edges) {
    if (sides.length > 1) continue;
    const [point, onward] = ends.map((node) => nodes[node]);
    const reach = Math.min(REACH * plane.size, 1e-3 * length2(sub2(onward, point)));
    const isAt = (a: Vec2, b: Vec2): boolean => length2(sub2(a, b)) < reach;
    for (const element of locator.around(point, reach)) {
      elements[element].forEach((_, k) => {
        const other = edges[edgeOf[4 * element + k]];
        const [a, b] = other.ends.map((node) => nodes[node]);
        if (other.sides.length > 1 || !isAt(nearestOnSegment(a, b, point), point)) return;
        if (isAt(b, point) && isAt(a, onward)) slit.add(element);
        if (isAt(a, point) || isAt(b, point)) return;
        throw new PatchloomError(
          'bad-geometry',
          `${input.name([element])}: a neighbour's vertex hangs on its side, at ${namePoint(plane.lift(point))}; elements must meet corner to corner`,
        );
      });
    }
  }
  if (slit.size > 0)
    warnings.push(
      `the plate is slit where edges coincide but share no vertices, at ${input.name([...slit])}; the weld option (--weld) would join them`,
    );
}
