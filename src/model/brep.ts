// Faces as CAD files give them: surfaces, trimmed by loops of shared edges. All is plain data.
import type { Track } from '../curves/track.js';
import { PatchloomError } from '../errors.js';
import type { Affine } from '../math/affine.js';
import type { Vec3 } from '../math/vec3.js';
import type { NurbsSurface } from '../patches/nurbs.js';

/** A right-handed frame of unit axes. */
export interface Frame {
  origin: Vec3;
  x: Vec3;
  y: Vec3;
  z: Vec3;
}

/** The surfaces of ISO 10303-42, with its normals. No face depends on how its surface is parametrised. */
export type BrepSurface =
  /** Its normal is z. */
  | { type: 'plane'; frame: Frame }
  /** These four have z as their axis, and their normals point outwards. */
  | { type: 'cylinder'; frame: Frame; radius: number }
  /** Its radius at height h is `radius + h tan(angle)`. The angle is in radians. */
  | { type: 'cone'; frame: Frame; radius: number; angle: number }
  | { type: 'sphere'; frame: Frame; radius: number }
  /** Where it crosses its axis, the face's edges tell which part is meant. */
  | { type: 'torus'; frame: Frame; major: number; minor: number }
  /** Its normal is the direction of turning, counter-clockwise about the unit `axis`, times the profile's tangent. */
  | { type: 'revolution'; origin: Vec3; axis: Vec3; profile: Track }
  /** Endless both ways along `direction`. Its normal is the profile's tangent times that direction. */
  | { type: 'extrusion'; direction: Vec3; profile: Track }
  /** Its normal is Su × Sv. */
  | ({ type: 'nurbs' } & NurbsSurface);

export interface BrepEdge {
  /** Vertices, the same one for a closed edge. */
  start: number;
  end: number;
  /** All of the edge and no more, from start to end. It need lie on its faces only as well as the file made it. */
  curve: Track;
}

export interface BrepFace {
  /** How messages name it, such as `face #120`. */
  label: string;
  body: number;
  surface: BrepSurface;
  /** Whether the face's normal is the opposite of its surface's. */
  isReversed: boolean;
  /**
   * Closed runs of directed edges: twice the edge, plus 1 against it. Seen from the side of its normal, the face lies
   * on their left. Seams, which a face uses twice, may be given or left out, and so may edges of no length at poles.
   * Without loops it is the whole of a closed surface.
   */
  loops: number[][];
  /** The vertices of loops that have no edge. */
  loneVertices?: number[];
  /** sRGB, from 0 to 1. */
  color?: Vec3;
}

/** A solid or a sheet. Each becomes a group of the model, or one for each colour. */
export interface BrepBody {
  name: string;
  material?: string;
}

/** Where a part stands in the model. */
export interface Placement {
  name: string;
  /** It may mirror and scale. */
  map: Affine;
}

export interface BrepPart {
  name: string;
  /** At least one. */
  placements: Placement[];
  bodies: BrepBody[];
  vertices: Vec3[];
  edges: BrepEdge[];
  faces: BrepFace[];
}

export interface Brep {
  parts: BrepPart[];
  /** The distance within which the file takes two points to be one. */
  tolerance: number;
  materialLibraries?: string[];
}

/** What a CAD file holds, in millimetres. */
export interface CadContent {
  /** Its parts that have faces, if any. */
  brep: Brep;
  /** Its curves that bound no face, where they stand in the model. */
  curves(): Track[];
}

export interface BrepOptions {
  /** Makes a CAD face that cannot be built an error. Otherwise it is named in a warning, and the rest loads. */
  strict?: boolean;
  accuracy?: number;
  sewTolerance?: number;
}

/** Runs the work of one face. If its data are at fault, the face is named in a warning, or in an error when strict. */
export function attemptFace<T>(
  label: string,
  { strict }: BrepOptions,
  warnings: string[],
  work: () => T,
): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PatchloomError)) throw error;
    if (strict) throw new PatchloomError(error.code, `${label}: ${error.message}`);
    warnings.push(`left out ${label}: ${error.message}`);
    return undefined;
  }
}
