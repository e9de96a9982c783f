import { listed } from '../errors.js';
import type { Group } from './model.js';

/** Polygons as a file gives them. A *corner* is one vertex of one face; corners are numbered through all faces. */
export interface Cage {
  points: Float64Array;
  /** Face f has the corners from `faceStart[f]` up to the next entry. */
  faceStart: Uint32Array;
  cornerPoint: Uint32Array;
  cornerUvs: Float64Array | null;
  /** Zero where a corner has none. */
  cornerNormals: Float64Array | null;
  faceGroup: Uint32Array;
  /** Where each face stands in its file. */
  faceLine: Uint32Array;
  groups: Group[];
  materialLibraries: string[];
  creases: { from: number; to: number; sharpness: number }[];
  sharpPoints: { point: number; sharpness: number }[];
  /** Faces that shape the surface but are not drawn. */
  holes: number[];
}

/** Names faces for a message, by their number in the file and their line. */
export function nameFaces(cage: Cage, faces: Iterable<number>): string {
  return listed([...new Set(faces)].sort((a, b) => a - b).map((face) => `${face + 1} (line ${cage.faceLine[face]})`));
}
