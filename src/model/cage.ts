import { listed } from '../errors.js';
import type { Group } from './model.js';

export const SUBDIVISION_SURFACES = ['catmull-clark', 'catmull-clark-c2'] as const;
/** These lists are in the order of the numbers in OpenSubdiv's tags. */
export const BORDER_RULES = ['none', 'corners', 'edges'] as const;
export const UV_RULES = ['smooth', 'corners', 'junctions', 'darts', 'borders', 'linear'] as const;
export const CREASING_RULES = ['uniform', 'chaikin'] as const;
export type UvRule = (typeof UV_RULES)[number];

/** Each defaults to the file's tag, if it has one. */
export interface SubdivisionRules {
  /** `edges` rounds a corner of one face, `corners` keeps it, and `none` leaves out the faces at a border. Default: `edges`. */
  borders?: (typeof BORDER_RULES)[number];
  /** `chaikin` evens out the sharpness along a crease. Default: `uniform`. */
  creasing?: (typeof CREASING_RULES)[number];
  /** Whether triangles get the edge rule that keeps them from puckering. Default: false. */
  smoothTriangles?: boolean;
  /** Which texture coordinates stay where they are, from none (`smooth`) to all (`linear`). Default: `linear`. */
  uvRule?: UvRule;
}

/** Polygons as a file gives them. A *corner* is one vertex of one face; corners are numbered through all faces. */
export interface Cage {
  points: Float64Array;
  /** Red, green and blue for each point. */
  colors: Float64Array | null;
  /** Face f has the corners from `faceStart[f]` up to the next entry. */
  faceStart: Uint32Array;
  cornerPoint: Uint32Array;
  cornerUvs: Float64Array | null;
  /** Zero where a corner has none. */
  cornerNormals: Float64Array | null;
  faceGroup: Uint32Array;
  /** Where each face stands in its file, or 0. */
  faceLine: Uint32Array;
  groups: Group[];
  materialLibraries: string[];
  creases: { from: number; to: number; sharpness: number }[];
  sharpPoints: { point: number; sharpness: number }[];
  /** Faces that shape the surface but are not drawn. */
  holes: number[];
  rules: SubdivisionRules;
}

/** Names faces for a message, by their number in the file and their line, or else by their index. */
export function nameFaces(cage: Cage, faces: Iterable<number>): string {
  const name = (face: number): string =>
    cage.faceLine[face] ? `${face + 1} (line ${cage.faceLine[face]})` : `${face}`;
  return listed([...new Set(faces)].sort((a, b) => a - b).map(name));
}
