// The cubics of least energy along the cage's edges, and the spokes that split each face at its centre.
import { PatchloomError } from '../../errors.js';
import { conjugateGradients } from '../../math/conjugate-gradients.js';
import { sparseCholesky, type Solve } from '../../math/sparse-cholesky.js';
import { SparseBuilder, type SparseMatrix } from '../../math/sparse-matrix.js';
import { add, addScaled, combine, mean, pointAt, scale, setPoint, sub, ZERO, type Vec3 } from '../../math/vec3.js';
import type { Steps } from '../../steps.js';
import { isStraight, type Layout } from './layout.js';
import type { Net } from './net.js';
import type { Tensions } from './tensions.js';

const STEP = 'finding the curve network';

/** The share of a corner's two legs that puts its spoke on the way to the centre of a regular polygon. */
export const spokeShare = ({ loops, faceOf }: Layout, corner: number): number =>
  1 / (2 - 2 * Math.cos((2 * Math.PI) / loops[faceOf[corner]].length));

/** The matrix of the energy: over each edge, beta times the square of its second derivative, and alpha |leg|² at each end. */
export function energyMatrix({ mesh, unknowns, shares, unknownCount }: Layout, tensions: Tensions): SparseMatrix {
  const builder = new SparseBuilder(unknownCount, 5 * mesh.next.length + unknownCount);
  const isUsed = new Uint8Array(unknownCount);
  const addSquare = (corner: number, at: number, weight: number): void => {
    for (let i = 0; i < 2; i++) {
      if (shares[at + i] !== 0) isUsed[unknowns[2 * corner + i]] = 1;
      for (let j = 0; j <= i; j++)
        builder.add(unknowns[2 * corner + i], unknowns[2 * corner + j], weight * shares[at + i] * shares[at + j]);
    }
  };
  mesh.next.forEach((next, corner) => {
    if (mesh.twin[corner] > corner) return;
    const beta = tensions.edge[corner];
    addSquare(corner, 4 * corner, 2 * (beta + tensions.vertex[corner]));
    addSquare(next, 4 * next + 2, 2 * (beta + tensions.vertex[next]));
    for (let i = 0; i < 2; i++) {
      for (let j = 0; j < 2; j++) {
        const product = shares[4 * corner + i] * shares[4 * next + 2 + j];
        builder.add(unknowns[2 * corner + i], unknowns[2 * next + j], -beta * product);
      }
    }
  });
  isUsed.forEach((used, unknown) => used || builder.add(unknown, unknown, 1));
  return builder.build();
}

export function* solveLegs(net: Net, matrix: SparseMatrix, tensions: Tensions): Steps<void> {
  const { mesh, unknowns, shares } = net.layout;
  let solveExactly: Solve | undefined;
  for (let axis = 0; axis < 3; axis++) {
    yield { done: axis / 3, step: STEP };
    const right = new Float64Array(matrix.size);
    mesh.next.forEach((next, corner) => {
      if (mesh.twin[corner] > corner) return;
      const chord = net.points[3 * mesh.origin[next] + axis] - net.points[3 * mesh.origin[corner] + axis];
      for (let i = 0; i < 2; i++) {
        right[unknowns[2 * corner + i]] += tensions.edge[corner] * chord * shares[4 * corner + i];
        right[unknowns[2 * next + i]] -= tensions.edge[corner] * chord * shares[4 * next + 2 + i];
      }
    });
    // The diagonal dominates, so a few dozen rounds serve any size. Only very unequal tensions need the factor.
    let x = solveExactly ? undefined : yield* conjugateGradients(matrix, right, { step: STEP, mostRounds: 300 });
    x ??= (solveExactly ??= yield* sparseCholesky(matrix))?.(right);
    if (!x) throw new PatchloomError('bad-geometry', 'the tensions differ too much to solve for the curve network');
    for (let corner = 0; corner < mesh.next.length; corner++) {
      const [first, second] = [x[unknowns[2 * corner]], x[unknowns[2 * corner + 1]]];
      net.out[3 * corner + axis] = shares[4 * corner] * first + shares[4 * corner + 1] * second;
      net.back[3 * corner + axis] = shares[4 * corner + 2] * first + shares[4 * corner + 3] * second;
    }
  }
}

export function towardsMiddle(net: Net, corner: number): Vec3 {
  const [loop, from] = [net.layout.loops[net.layout.faceOf[corner]], net.vertex(corner)];
  return mean(loop.map((other) => sub(net.vertex(other), from)));
}

/** Legs in one line add up to nothing. The spoke then aims at the face's middle, in line with any spoke across from it. */
function straightSpoke(net: Net, corner: number): Vec3 {
  const { layout } = net;
  if (!layout.nodes[layout.nodeOf[corner]][0].closed) return scale(towardsMiddle(net, corner), 1 / 3);
  const across = layout.mesh.twin[layout.previous[corner]];
  const [own, other] = [spokeShare(layout, corner), spokeShare(layout, across)];
  return scale(sub(towardsMiddle(net, corner), towardsMiddle(net, across)), own / (own + other) / 3);
}

/** Places a face's centre where its spokes bend least. Returns the way from there to the end of each spoke's leg. */
export function placeCentre(net: Net, face: number): Vec3[] {
  const loop = net.layout.loops[face];
  const origin = net.vertex(loop[0]);
  const reach = (corner: number, legs: number): Vec3 =>
    addScaled(sub(net.vertex(corner), origin), pointAt(net.spoke, corner), legs);
  const centre = mean(loop.map((corner) => reach(corner, 1.5)));
  setPoint(net.centre, face, add(origin, centre));
  return loop.map((corner) => sub(reach(corner, 1), centre));
}

export function splitAtCentre(net: Net, face: number): void {
  const { layout } = net;
  const loop = layout.loops[face];
  const [share, turn] = [spokeShare(layout, loop[0]), (2 * Math.PI) / loop.length];
  for (const corner of loop) {
    const spoke = isStraight(layout, corner)
      ? straightSpoke(net, corner)
      : combine(pointAt(net.out, corner), share, pointAt(net.back, corner), share);
    setPoint(net.spoke, corner, spoke);
  }
  let [x, y] = [ZERO, ZERO];
  placeCentre(net, face).forEach((end, i) => {
    x = addScaled(x, end, Math.cos(i * turn) / loop.length);
    y = addScaled(y, end, Math.sin(i * turn) / loop.length);
  });
  loop.forEach((corner, i) => setPoint(net.hub, corner, combine(x, Math.cos(i * turn), y, Math.sin(i * turn))));
}
