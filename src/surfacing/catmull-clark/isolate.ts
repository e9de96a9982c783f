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
  /** A plain face has none: its one net is read from the cage when it is needed. */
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

/** A part that is no tensor product: the vertices to blame, and the error of a cap there. */
interface Irregular extends Part {
  vertices: number[];
  error: number;
}

export function isolate(cage: Level, stencils: Stencils, { accuracy, errorAt, isBlended }: Goal): Isolation {
  const quads: Quad[] = [];
  const firstQuad = new Uint32Array(cage.faceCount);
  let parts: Part[] = [];
  for (let face = 0; face < cage.faceCount; face++) {
    firstQuad[face] = quads.length;
    if (cage.isPlainFace(face)) {
      quads.push({ face, pieces: NONE, blends: NONE });
      continue;
    }
    for (let k = cage.sizeOf(face) === 4 ? 1 : cage.sizeOf(face); k > 0; k--)
      quads.push({ face, pieces: [], blends: [] });
    parts.push({ face, quad: quads[firstQuad[face]], rect: UNIT_SQUARE });
  }
  const plainCount = cage.faceCount - parts.length;
  const [regular, blends] = [new RegularNets(), isBlended ? new Blends(stencils) : undefined];
  let [level, error, lostBlends] = [cage, 0, false];

  for (let depth = 0; parts.length > 0; depth++) {
    const irregular = settleRegular(level, parts, regular);
    const errors = blends?.visit(level, depth, parts) ?? new Map<number, number>();
    const errorOf = (vertex: number): number =>
      errors.get(vertex) ?? errors.set(vertex, errorAt(level, vertex, stencils.xyz, depth)).get(vertex)!;
    const mustSplit = ({ vertices }: Irregular): boolean => vertices.some((vertex) => !level.star(vertex).isAllQuads);
    for (const part of irregular) if (!mustSplit(part)) part.error = capErrorOf(level, part, errorOf);

    let split = spread(irregular, (part) => part.error > accuracy || mustSplit(part));
    const pieceCount = quads.reduce(
      (total, { pieces }) => total + pieces.length,
      plainCount + irregular.length + 3 * split.size,
    );
    if (depth >= DEEPEST || pieceCount > MOST_PIECES) split = spread(irregular, mustSplit);
    const caps = new Caps(level, stencils);
    for (const part of irregular) {
      if (split.has(part)) continue;
      const { net, inner } = caps.of(part.face);
      addPiece(level, part, UNIT_SQUARE, net, inner);
      if (part.error < Infinity) error = Math.max(error, part.error);
      else lostBlends = true;
    }

    const refined = refine(
      level,
      Array.from(split, ({ face }) => face),
      stencils,
    );
    parts = [];
    for (const { face, quad, rect } of split) {
      for (let k = 0, size = level.sizeOf(face); k < size; k++) {
        const child = refined.childAt[level.firstEdge[face] + k];
        if (size === 4) parts.push({ face: child, quad, rect: partOf(rect, QUARTERS[k]) });
        else parts.push({ face: child, quad: quads[firstQuad[face] + k], rect: UNIT_SQUARE });
      }
    }
    level = refined.level;
  }
  // Threads that run in step then meet pieces of about one size.
  for (const { pieces } of quads) if (pieces.length > 1) pieces.sort((a, b) => areaOf(b.rect) - areaOf(a.rect));
  if (lostBlends) for (const quad of quads) quad.blends = [];
  return { quads, error, lostBlends };
}

const NONE: never[] = [];
const QUARTERS = [cellOf(0, 0, 2), cellOf(1, 0, 2), cellOf(1, 1, 2), cellOf(0, 1, 2)];
const areaOf = (rect: Rect): number => (rect[2] - rect[0]) * (rect[3] - rect[1]);

function addPiece(level: Level, { face, quad, rect }: Part, within: Rect, net: Net, inner?: number[]): void {
  // Sliding within the surface is no error of shape, except that it can take a point off a crease or a border.
  let sliding = rect[2] - rect[0];
  for (let k = 0; k < 4; k++) if (level.sharpness[level.firstEdge[face] + k] > 0) sliding = 1;
  quad.pieces.push({ rect: within === UNIT_SQUARE ? rect : partOf(rect, within), sliding, net, inner });
}

/** Gives the regular parts their pieces, and returns the rest. */
function settleRegular(level: Level, parts: Part[], regular: RegularNets): Irregular[] {
  const irregular: Irregular[] = [];
  for (const part of parts) {
    const vertices: number[] = [];
    for (let edge = level.firstEdge[part.face]; edge < level.firstEdge[part.face + 1]; edge++) {
      if (!isRegularCorner(level, edge)) vertices.push(level.origin[edge]);
    }
    if (vertices.length > 0) irregular.push({ face: part.face, quad: part.quad, rect: part.rect, vertices, error: 0 });
    else for (const { net, rect } of regular.of(level, part.face)) addPiece(level, part, rect, net);
  }
  return irregular;
}

/** A cap errs at its irregular corners, and at any other that has a finite sharpness. */
function capErrorOf(level: Level, { face, vertices }: Irregular, errorOf: (vertex: number) => number): number {
  let worst = 0;
  for (let k = 0; k < 4; k++) {
    const vertex = level.origin[level.firstEdge[face] + k];
    if (level.isPlain(vertex)) continue;
    if (vertices.includes(vertex) || level.star(vertex).semiSharp.length > 0) worst = Math.max(worst, errorOf(vertex));
  }
  return worst;
}

/** The faces that want splitting, and all that share an irregular vertex with a split one: caps meet only their peers. */
function spread(faces: Irregular[], isWanted: (face: Irregular) => boolean): Set<Irregular> {
  const split = new Set(faces.filter(isWanted));
  if (split.size === 0 || split.size === faces.length) return split;
  const facesAt = new Map<number, Irregular[]>();
  for (const face of faces) {
    if (split.has(face)) continue;
    for (const vertex of face.vertices) (facesAt.get(vertex) ?? facesAt.set(vertex, []).get(vertex)!).push(face);
  }
  for (const { vertices } of split) {
    for (const vertex of vertices) {
      for (const other of facesAt.get(vertex) ?? []) split.add(other);
      facesAt.delete(vertex);
    }
  }
  return split;
}
