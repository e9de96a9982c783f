import { hastened, type Handle } from '../../curves/local-basis.js';
import type { Polynomial } from '../../math/bernstein.js';
import { angle, distance, length, sum, unit, type Vec3 } from '../../math/vec3.js';
import { cornersOf } from '../network/corners.js';
import { fansOf } from '../network/fans.js';
import { startOf, type Graph } from '../network/graph.js';
import type { Shape } from '../network/shapes.js';
import { fitBend, onBend, type Bend } from './bend.js';
import { handleOf } from './ribbon.js';

/** Faces whose normals at a node are within this angle share one surface there. */
const SAME_PLANE = 1e-3;
/** A jump in curvature, times an edge's length, that is beyond the rounding of a file. */
export const CURVATURE_JUMP = 1e-3;

interface Sheet {
  normals: Vec3[];
  chains: Set<number>;
  bend?: Bend;
}

/**
 * For each side of each face, the surface at its two ends, fitted to the curves that share a tangent plane there.
 * `rough` are the chains whose curvature that surface does not hold.
 */
export function bendsOf(
  graph: Graph,
  shapes: Shape[],
  chains: number[][],
  faces: number[][],
  curves: Polynomial[],
): { bends: Bend[][][]; rough: Set<number> } {
  const fans = fansOf(graph, shapes);
  const sheetsAt = graph.leaving.map((): Sheet[] => []);
  const sheetFor = (chain: number, normal: Vec3): Sheet => {
    const sheets = sheetsAt[startOf(graph, chains[chain][0])];
    const sheet =
      sheets.find(({ normals }) => angle(normals[0], normal) < SAME_PLANE) ??
      sheets[sheets.push({ normals: [], chains: new Set() }) - 1];
    sheet.normals.push(normal);
    sheet.chains.add(chain);
    return sheet;
  };
  const ends = faces.map((face) => {
    const steps = face.flatMap((chain) => chains[chain]);
    const corners = cornersOf(steps, graph, shapes, fans);
    let at = 0;
    return face.map((chain) => [
      sheetFor(chain, corners[at].normals[1]),
      sheetFor(chain ^ 1, corners[(at += chains[chain].length) % steps.length].normals[0]),
    ]);
  });

  const rough = new Set<number>();
  for (const sheet of sheetsAt.flat()) {
    const handleAt = (chain: number): Handle => handleOf(curves[chain], 0);
    const bend = (sheet.bend = fitBend(unit(sum(sheet.normals)), [...sheet.chains].map(handleAt)));
    for (const chain of sheet.chains) {
      const size = length(handleAt(chain)[0]);
      const handle = hastened(handleAt(chain), 1 / size);
      if (distance(onBend(bend, handle)[1], handle[1]) * size > CURVATURE_JUMP) rough.add(chain);
    }
  }
  return { bends: ends.map((sides) => sides.map((pair) => pair.map(({ bend }) => bend!))), rough };
}
