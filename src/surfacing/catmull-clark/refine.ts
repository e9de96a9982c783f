// One step of Catmull and Clark (1978), with the semi-sharp creases of DeRose, Kass and Truong (1998).
import type { Stencils } from '../../math/stencils.js';
import { Level } from './level.js';

export interface Refined {
  level: Level;
  /** The quad at the origin of each half-edge that has one. A quad's children keep the directions of its u and v. */
  childAt: Map<number, number>;
}

/** How far the smooth rule leans towards the centre of a triangle, where that is asked for. */
const TRIANGLE_WEIGHT = 0.47;

/** Subdivides some faces, and enough round them that their children's corners have whole stars. */
export function refine(parent: Level, faces: Iterable<number>, stencils: Stencils): Refined {
  const { origin, next, previous, twin, face, sharpness, firstEdge, point } = parent;
  const level = new Level(parent.rules);
  const [faceVertices, edgeVertices, childAt] = [0, 1, 2].map(() => new Map<number, number>());

  const faceVertex = (f: number): number => {
    if (!faceVertices.has(f)) {
      stencils.begin(point[origin[firstEdge[f]]]);
      for (let edge = firstEdge[f]; edge < firstEdge[f + 1]; edge++)
        stencils.add(point[origin[edge]], 1 / parent.sizeOf(f));
      faceVertices.set(f, level.addVertex(stencils.end()));
    }
    return faceVertices.get(f)!;
  };
  const facePoint = (edge: number): number => level.point[faceVertex(face[edge])];

  const edgeVertex = (edge: number): number => {
    const key = Math.max(edge, twin[edge]);
    if (edgeVertices.has(key)) return edgeVertices.get(key)!;
    const [a, b] = [origin[edge], origin[next[edge]]];
    const [atA, atB] = [parent.childSharpness(sharpness[edge], a), parent.childSharpness(sharpness[edge], b)];
    // Under Chaikin's rule this share of the smooth rule can be negative. OpenSubdiv leaves it so.
    const smooth = atA > 0 && atB > 0 ? 0 : 1 - sharpness[edge];
    if (smooth === 0) stencils.begin(point[a]).add(point[b], 0.5);
    else {
      const [left, right] = [facePoint(edge), facePoint(twin[edge])];
      const lean = (side: number): number =>
        parent.rules.smoothTriangles && parent.sizeOf(face[side]) === 3 ? TRIANGLE_WEIGHT : 0.25;
      const weight = (smooth * (lean(edge) + lean(twin[edge]))) / 2;
      stencils
        .begin(point[a])
        .add(point[b], 0.5 - weight)
        .add(left, weight)
        .add(right, weight);
    }
    const vertex = level.addVertex(stencils.end());
    level.countEdge(vertex, atA);
    level.countEdge(vertex, atB);
    edgeVertices.set(key, vertex);
    return vertex;
  };

  const vertexVertex = (vertex: number): number => {
    const star = parent.star(vertex);
    const [pin, childPin] = [parent.pin[vertex], Math.max(0, parent.pin[vertex] - 1)];
    const after = star.sharpness.map((own) => parent.childSharpness(own, vertex));
    const centres = star.edges.map(facePoint);
    const addRule = (own: number, spokes: number[], share: number): void => {
      const count = spokes.reduce((total, spoke) => total + +(spoke > 0), 0);
      if (own > 0 || count > 2 || share === 0) return;
      const weight = share / spokes.length ** 2;
      spokes.forEach((spoke, i) => {
        if (count < 2) stencils.add(point[star.ends[i]], weight).add(centres[i], weight);
        else if (spoke > 0) stencils.add(point[star.ends[i]], share / 8);
      });
    };
    const fading = star.sharpness.filter((own, i) => own > 0 && after[i] === 0);
    if (pin > 0 && childPin === 0) fading.push(pin);
    const share = fading.length > 0 ? Math.min(1, fading.reduce((a, b) => a + b) / fading.length) : 1;
    stencils.begin(point[vertex]);
    addRule(pin, star.sharpness, share);
    addRule(childPin, after, 1 - share);
    const child = level.addVertex(stencils.end(), childPin);
    for (const own of after) level.countEdge(child, own);
    return child;
  };

  /** Side 0 of a child runs from the parent's corner along its edge, and the rest follow. */
  const sideOf = (edge: number, side: number): number => {
    const child = childAt.get(edge);
    const turn = parent.sizeOf(face[edge]) === 4 ? edge - firstEdge[face[edge]] : 0;
    return child === undefined ? -1 : 4 * child + ((turn + side) & 3);
  };

  for (const f of faces) {
    for (let corner = firstEdge[f]; corner < firstEdge[f + 1]; corner++) {
      if (childAt.has(corner)) continue;
      const vertex = origin[corner];
      const child = vertexVertex(vertex);
      for (const edge of parent.star(vertex).edges) {
        childAt.set(edge, level.addFace(4) / 4);
        [child, edgeVertex(edge), faceVertex(face[edge]), edgeVertex(previous[edge])].forEach(
          (own, side) => (level.origin[sideOf(edge, side)] = own),
        );
        level.sharpness[sideOf(edge, 0)] = parent.childSharpness(sharpness[edge], vertex);
        level.sharpness[sideOf(edge, 3)] = parent.childSharpness(sharpness[previous[edge]], vertex);
      }
    }
  }
  const link = (a: number, b: number): void => {
    if (b < 0) return;
    level.twin[a] = b;
    level.twin[b] = a;
  };
  for (const edge of childAt.keys()) {
    if (twin[edge] >= 0) link(sideOf(edge, 0), sideOf(next[twin[edge]], 3));
    link(sideOf(edge, 1), sideOf(next[edge], 2));
  }
  return { level: level.finish(), childAt };
}
