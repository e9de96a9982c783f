import { bucket } from '../math/buckets.js';
import { angle } from '../math/vec3.js';
import { patchNormal } from '../patches/evaluate.js';
import { sidePoint, type Spans } from '../patches/kind.js';
import { CREASE, SEAM, SMOOTH, UseIndex, type Topology } from './topology.js';

/** The kink, in radians, that curves saved with six digits leave. It is far less than anyone can see. */
const SAME_NORMAL = 1e-4;

/** Calls each seam between two patches smooth if their normals agree along it, and otherwise a crease. */
export function markSmoothSeams(topology: Topology, patches: readonly Spans[]): Topology {
  const uses = new UseIndex(topology);
  const edgeKind = topology.edgeKind.map((kind, edge) => {
    const users = bucket(uses.ofEdge, edge);
    if (kind !== SEAM || users.length !== 2) return kind;
    const kinkAt = (t: number): number => {
      const [a, b] = Array.from(users, (use) =>
        patchNormal(patches[uses.side[use] >> 2], ...sidePoint(uses.side[use] & 3, uses.sideParameter(use, t))),
      );
      return angle(a, b);
    };
    return [0.02, 0.37, 0.71, 0.98].every((t) => kinkAt(t) < SAME_NORMAL) ? SMOOTH : CREASE;
  });
  return { ...topology, edgeKind };
}
