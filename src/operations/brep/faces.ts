// A Brep that may know more of its faces than CAD files tell.
import type { Brep, BrepFace, BrepPart } from '../../model/brep.js';

export interface OutlinedFace extends BrepFace {
  /** For a whole patch: the (u, v) where its edges meet, poles too, in the order of its loop. The last is the first. */
  outline?: [number, number][];
}

export interface OutlinedPart extends BrepPart {
  faces: OutlinedFace[];
}

export interface OutlinedBrep extends Brep {
  parts: OutlinedPart[];
}

/** The face with its loops running the other way. */
export const withLoopsReversed = (face: OutlinedFace): OutlinedFace => ({
  ...face,
  loops: face.loops.map((loop) => loop.map((edge) => edge ^ 1).reverse()),
  outline: face.outline?.toReversed(),
});
