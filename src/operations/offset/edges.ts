// What each edge of the source is to the offset.
import type { Model } from '../../model/model.js';
import { UseIndex } from '../../model/topology.js';

export type Role = 'smooth' | 'crease' | 'border' | 'pole';

/** The source, with what the offset needs to know of its edges. */
export interface Source {
  model: Model;
  uses: UseIndex;
  roles: Role[];
}

/** The use on which a place along a side lies, and the parameter of its edge there. `lean` chooses between two that meet. */
export function edgeAt({ model, uses }: Source, side: number, along: number, lean = 0): { use: number; t: number } {
  const { sideStart, useEnd, useEdge } = model.structure.topology;
  let use = sideStart[side];
  while (use + 1 < sideStart[side + 1] && useEnd[use] < along + lean) use++;
  const share = (along - uses.start(use)) / (useEnd[use] - uses.start(use));
  return { use, t: useEdge[use] & 1 ? 1 - share : share };
}
