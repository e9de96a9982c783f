import { distance, dot, negate, pointAt } from '../../math/vec3.js';
import { cornersOf } from './corners.js';
import { fansOf } from './fans.js';
import { cubicJoint, fieldAcross, joinAtStem } from './fill-gregory.js';
import type { Graph } from './graph.js';
import { pieceOf, type Piece, type Region } from './region.js';
import type { Shape } from './shapes.js';

/** A T-node that a Gregory face runs straight past: the face, its piece that ends there, and where on their one cubic. */
interface Stem {
  face: number;
  piece: number;
  t: number;
}

export function regionsOf(loops: number[][], graph: Graph, shapes: Shape[]): Piece[][] {
  const fans = fansOf(graph, shapes);
  return loops.map((loop) => {
    const corners = cornersOf(loop, graph, shapes, fans);
    return loop.map((step, i) =>
      pieceOf(shapes[step].curve, corners[i].normals[1], corners[(i + 1) % loop.length].normals[0]),
    );
  });
}

/** Whether two faces have one tangent plane all along the edge between them. */
export function isSmoothAcross(piece: Piece, other: Piece): boolean {
  const [own, far] = [piece, other].map(({ field: { spans } }) =>
    [spans[0][0], spans.at(-1)!.at(-1)!].map((value) => pointAt(value, 0)),
  );
  return own.every((a, end) => dot(a, far[1 - end]) < 0 && distance(a, negate(far[1 - end])) < 1e-3);
}

/** For each step, the face on its left and that face's piece along it. */
export function usersOf(loops: number[][]): Map<number, [face: number, piece: number]> {
  return new Map(
    loops.flatMap((loop, face) => loop.map((step, piece): [number, [number, number]] => [step, [face, piece]])),
  );
}

/** Gives that answer for an edge that has two faces. */
export function smoothEdges(loops: number[][], regions: Region[]): (edge: number) => boolean {
  const users = usersOf(loops);
  const pieceOn = (step: number): Piece => regions[users.get(step)![0]][users.get(step)![1]];
  return (edge) => isSmoothAcross(pieceOn(2 * edge), pieceOn(2 * edge + 1));
}

export function findStems(loops: number[][], regions: Region[], isGregory: (face: number) => boolean): Stem[] {
  const taken = new Set<number>();
  return loops.flatMap((loop, face) =>
    loop.flatMap((step, piece) => {
      const next = (piece + 1) % loop.length;
      const edges = [step >> 1, loop[next] >> 1];
      const t =
        isGregory(face) && loop.length > 3 && !edges.some((edge) => taken.has(edge))
          ? cubicJoint(regions[face][piece], regions[face][next])
          : undefined;
      if (t !== undefined) for (const edge of edges) taken.add(edge);
      return t === undefined ? [] : [{ face, piece, t }];
    }),
  );
}

/** Joins the pieces beside each stem, and gives the faces across them the same field. */
export function joinStems(regions: Piece[][], loops: number[][], stems: Stem[]): Region[] {
  const users = usersOf(loops);
  const joined: (Piece | undefined)[][] = regions.map((region) => [...region]);
  for (const { face, piece, t } of stems) {
    const pieces = [piece, (piece + 1) % loops[face].length];
    const whole = joinAtStem(regions[face][pieces[0]], regions[face][pieces[1]], t);
    pieces.forEach((index, k) => {
      joined[face][index] = k === 0 ? whole : undefined;
      const [other, at] = users.get(loops[face][index] ^ 1) ?? [-1, -1];
      if (other >= 0 && isSmoothAcross(regions[face][index], regions[other][at]))
        joined[other][at] = { ...regions[other][at], field: fieldAcross(whole, k ? t : 0, k ? 1 : t) };
    });
  }
  return joined.map((region) => region.filter((piece) => piece !== undefined));
}
