import type { Vec3 } from '../../math/vec3.js';
import type { Patch } from '../../patches/kind.js';
import type { Steps } from '../../steps.js';
import type { Joint } from './joint.js';
import { railOn } from './net.js';
import { probe } from './probe.js';
import { fillRails } from './rails.js';
import type { Tube } from './tube.js';

export type Piece = Joint | Tube;

export interface Fitted {
  patches: Patch[];
  fold?: Vec3;
  /** The least gauge for each of the piece's joints. */
  gauges: number[];
}

const ROUNDS = 8;
const MOST_SWELL = 1.5;

const jointsOf = (piece: Piece): Joint[] => ('ends' in piece ? piece.ends.map(({ joint }) => joint) : [piece]);
export const isPoking = (gauge: number): boolean => gauge < 1 - 1e-7;

/** A joint must be shaped before its tubes. */
export function patchesOf(piece: Piece): Patch[] {
  piece.shape();
  return piece.quads.map((quad) => fillRails(quad.map(railOn)));
}

function fitPiece(piece: Piece): Fitted {
  const [patches, solids] = [patchesOf(piece), jointsOf(piece).map(({ solid }) => solid)];
  const findings = patches.map((patch) => probe(patch, solids));
  return {
    patches,
    fold: findings.find(({ fold }) => fold)?.fold,
    gauges: solids.map((_, i) => findings.reduce((least, { gauges }) => Math.min(least, gauges[i]), Infinity)),
  };
}

/** Eases the skin where a solid pokes through by this gauge, or where it folds. Returns whether anything changed. */
function ease(joint: Joint, gauge: number, isFolded: boolean): boolean {
  const canRound = joint.rounding < 1 && joint.limbs.length > 0 && joint.solid.curvatures.some((t) => t !== 1);
  if (canRound && (isFolded || gauge < 0.98)) joint.rounding += 0.5;
  else if (isFolded && joint.lead > 0) joint.lead = 0;
  else if (isPoking(gauge) && joint.swell < MOST_SWELL)
    joint.swell = Math.min(MOST_SWELL, joint.swell * (1.002 + 1.2 * (1 / gauge - 1)));
  else return false;
  return true;
}

/** Fills the pieces, joints first, and makes them again round each solid that pokes through. */
export function* fitPieces(pieces: readonly Piece[]): Steps<Map<Piece, Fitted>> {
  const fitted = new Map<Piece, Fitted>();
  let stale = pieces;
  for (let round = 1; stale.length > 0; round++) {
    const faults = new Map<Joint, { gauge: number; isFolded: boolean }>();
    for (const [index, piece] of stale.entries()) {
      if (index % 4 === 0)
        yield { done: 1 - 0.25 ** (round - 1) * (1 - (0.75 * index) / stale.length), step: 'fitting the skin' };
      const { fold, gauges } = fitted.set(piece, fitPiece(piece)).get(piece)!;
      jointsOf(piece).forEach((joint, i) => {
        const { gauge = Infinity, isFolded = false } = faults.get(joint) ?? {};
        faults.set(joint, { gauge: Math.min(gauge, gauges[i]), isFolded: isFolded || fold !== undefined });
      });
    }
    if (round === ROUNDS) break;
    const eased = new Set<Joint>();
    for (const [joint, { gauge, isFolded }] of faults) if (ease(joint, gauge, isFolded)) eased.add(joint);
    stale = pieces.filter((piece) => jointsOf(piece).some((joint) => eased.has(joint)));
  }
  return fitted;
}
