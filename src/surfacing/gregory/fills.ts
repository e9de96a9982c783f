import { storeOfKind, type Stored } from '../../model/model.js';
import { gregory } from '../../patches/gregory.js';
import { FILL_POINTS, FILL_SIZE, fillFace } from './fill.js';
import { failsAt, scoreFill, type Score } from './score.js';
import { isTame } from './tame.js';
import { patchCountOf, type Face } from './wireframe.js';

/** The fills of all faces in one array, as they were when each was last filled. A face is scored only when asked. */
export class Fills {
  private readonly values: Float64Array;
  /** Where each face's fill starts, and then the total. */
  private readonly start: Uint32Array;
  private readonly scores: (Score | undefined)[];

  constructor(faces: readonly Face[]) {
    const start = (this.start = new Uint32Array(faces.length + 1));
    faces.forEach((face, i) => (start[i + 1] = start[i] + FILL_SIZE * patchCountOf(face)));
    this.values = new Float64Array(start[faces.length]);
    this.scores = new Array(faces.length);
    for (const face of faces) this.refill(face);
  }

  refill(face: Face): void {
    fillFace(face, this.fillOf(face));
    this.scores[face.index] = undefined;
  }

  score(face: Face): Score {
    return (this.scores[face.index] ??= scoreFill(this.fillOf(face), face.apex >= 0));
  }

  /** `limit` is a mismatch of 0.5 or more. */
  fails(face: Face, limit: number): boolean {
    if (face.handles.length === 4 && isTame(this.values, this.start[face.index] / 3)) return false;
    return failsAt(this.score(face), limit);
  }

  patchesOf(faces: readonly Face[]): Stored {
    const { values, start } = this;
    const count = faces.reduce((total, face) => total + patchCountOf(face), 0);
    const controls = { values: new Float64Array(FILL_POINTS * count), start: new Uint32Array(count + 1) };
    let patch = 0;
    for (const { index } of faces) {
      for (let at = start[index]; at < start[index + 1]; at += FILL_SIZE) {
        for (let k = 0; k < FILL_POINTS; k++) controls.values[FILL_POINTS * patch + k] = values[at + k];
        controls.start[++patch] = FILL_POINTS * patch;
      }
    }
    return storeOfKind(gregory, controls, { values: new Float64Array(), start: new Uint32Array(count + 1) });
  }

  private fillOf({ index }: Face): Float64Array {
    return this.values.subarray(this.start[index], this.start[index + 1]);
  }
}
