// Feature-adaptive subdivision (Nießner, Loop, Meyer and DeRose 2012): faces are split only round irregular vertices,
// and only until a cap is near enough to the limit there.
import type { Stencils } from '../../math/stencils.js';
import { UNIT_SQUARE, type Piece, type Rect } from '../../patches/kind.js';
import type { Net } from '../../patches/linear-map.js';
import { cellOf, partOf } from '../../patches/rect.js';
import { Blends, type Blend } from './blends.js';
import type { CapError } from './cap-error.js';
import { Caps } from './caps.js';
import type { Level } from './level.js';
import { refine } from './refine.js';
import { isRegularCorner, RegularNets } from './regular.js';

export interface FacePiece extends Piece {
  net: Net;
  /** For a cap, the inner points whose twins are in the net. */
  inner?: number[];
}

/** A quad of the cage, or the part of another polygon at one corner. */
export interface Quad {
  face: number;
  pieces: FacePiece[];
  /** By corner, u varying fastest. */
  blends: (Blend | undefined)[];
}

export interface Isolation {
  quads: Quad[];
  /** The estimate of the worst cap's error. It is over the accuracy only if a limit was reached. */
  error: number;
  /** Whether a limit kept blends from being made. */
  lostBlends: boolean;
}

export interface Goal {
  accuracy: number;
  errorAt: CapError;
  isBlended: boolean;
}

/** A face of some level, and the part of a quad that it covers. A polygon that is yet to be split has its first quad. */
export interface Part {
  face: number;
  quad: Quad;
  rect: Rect;
}

/** The second keeps a model's records within what WebGPU binds by default. */
const [DEEPEST, MOST_PIECES] = [18, 300_000];

export function isolate(cage: Level, stencils: Stencils, { accuracy, errorAt, isBlended }: Goal): Isolation {
  const quads: Quad[] = [];
  const firstQuad: number[] = [];
  let parts = cage.firstEdge.slice(1).map((_, face): Part => {
    firstQuad.push(quads.length);
    for (let k = cage.sizeOf(face) === 4 ? 1 : cage.sizeOf(face); k > 0; k--)
      quads.push({ face, pieces: [], blends: [] });
    return { face, quad: quads[firstQuad[face]], rect: UNIT_SQUARE };
  });
  const [regular, blends] = [new RegularNets(), isBlended ? new Blends(stencils) : undefined];
  let [level, error, pieceCount, lostBlends] = [cage, 0, 0, false];

  for (let depth = 0; parts.length > 0; depth++) {
    const { firstEdge, origin } = level;
    const cornersOf = ({ face }: Part): number[] =>
      Array.from({ length: level.sizeOf(face) }, (_, k) => firstEdge[face] + k);
    const addPiece = ({ face, quad, rect }: Part, part: Rect, net: Net, inner?: number[]): void => {
      // Sliding within the surface is no error of shape, except that it can take a point off a crease or a border.
      const isExposed = cornersOf({ face, quad, rect }).some((edge) => level.sharpness[edge] > 0);
      quad.pieces.push({ rect: partOf(rect, part), sliding: isExposed ? 1 : rect[2] - rect[0], net, inner });
      pieceCount++;
    };

    const irregular = parts.flatMap((part): Irregular[] => {
      const vertices = cornersOf(part)
        .filter((edge) => !isRegularCorner(level, edge))
        .map((edge) => origin[edge]);
      if (vertices.length > 0) return [{ part, vertices, error: 0 }];
      for (const { net, rect } of regular.of(level, part.face)) addPiece(part, rect, net);
      return [];
    });
    const blended = blends?.visit(level, depth, parts);
    const errors = new Map<number, number>();
    const errorOf = (vertex: number): number =>
      errors.get(vertex) ??
      errors.set(vertex, blended?.get(vertex) ?? errorAt(level, vertex, stencils.xyz, depth)).get(vertex)!;
    const mustSplit = ({ vertices }: Irregular): boolean => vertices.some((vertex) => !level.star(vertex).isAllQuads);
    for (const face of irregular) {
      if (mustSplit(face)) continue;
      const creased = cornersOf(face.part)
        .map((edge) => origin[edge])
        .filter((vertex) => level.star(vertex).semiSharp.length > 0);
      face.error = Math.max(...[...face.vertices, ...creased].map(errorOf));
    }

    let split = spread(irregular, (face) => mustSplit(face) || face.error > accuracy);
    if (depth >= DEEPEST || pieceCount + irregular.length + 3 * split.size > MOST_PIECES)
      split = spread(irregular, mustSplit);
    const caps = new Caps(level, stencils);
    for (const face of irregular.filter((face) => !split.has(face))) {
      const { net, inner } = caps.of(face.part.face);
      addPiece(face.part, UNIT_SQUARE, net, inner);
      if (face.error < Infinity) error = Math.max(error, face.error);
      else lostBlends = true;
    }

    const refined = refine(
      level,
      [...split].map(({ part }) => part.face),
      stencils,
    );
    parts = [...split].flatMap(({ part }) =>
      cornersOf(part).map((edge, k, { length }): Part => {
        const face = refined.childAt.get(edge)!;
        if (length !== 4) return { face, quad: quads[firstQuad[part.face] + k], rect: UNIT_SQUARE };
        return { face, quad: part.quad, rect: partOf(part.rect, cellOf(((k + 1) >> 1) & 1, k >> 1, 2)) };
      }),
    );
    level = refined.level;
  }
  if (lostBlends) for (const quad of quads) quad.blends = [];
  return { quads, error, lostBlends };
}

interface Irregular {
  part: Part;
  vertices: number[];
  error: number;
}

/** The faces that want splitting, and all that share an irregular vertex with a split one: caps meet only their peers. */
function spread(faces: Irregular[], isWanted: (face: Irregular) => boolean): Set<Irregular> {
  const facesAt = new Map<number, Irregular[]>();
  for (const face of faces) {
    for (const vertex of face.vertices) (facesAt.get(vertex) ?? facesAt.set(vertex, []).get(vertex)!).push(face);
  }
  const split = new Set(faces.filter(isWanted));
  for (const { vertices } of split) {
    for (const vertex of vertices) {
      for (const other of facesAt.get(vertex) ?? []) split.add(other);
      facesAt.delete(vertex);
    }
  }
  return split;
}
