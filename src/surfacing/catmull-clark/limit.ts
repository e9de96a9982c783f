// The limit surface itself: the face that holds a point is subdivided until it is regular there.
import { Stencils } from '../../math/stencils.js';
import { add, pointAt, ZERO } from '../../math/vec3.js';
import type { Located } from '../../patches/evaluate.js';
import { gregory, gregoryPatch } from '../../patches/gregory.js';
import { UNIT_SQUARE } from '../../patches/kind.js';
import { Caps } from './caps.js';
import type { Level } from './level.js';
import { writePiece } from './patches.js';
import { refine } from './refine.js';
import { isRegularCorner, RegularNets } from './regular.js';

/** A point that is still beside an irregular vertex here is that vertex, to all the digits that f64 has. */
const DEEPEST = 64;

/** Returns a function that finds the span of the limit surface at (u, v) of a cage quad, or of one corner of a polygon. */
export function limitFinder(
  cage: Level,
  points: Float64Array,
): (face: number, corner: number, u: number, v: number) => Located {
  const [stencils, regular] = [new Stencils(points), new RegularNets()];
  return (cageFace, corner, u, v) => {
    let [level, face, size, origin] = [cage, cageFace, 1, ZERO];
    const isRegular = (): boolean => [0, 1, 2, 3].every((k) => isRegularCorner(level, level.firstEdge[face] + k));
    const descend = (k: number): void => {
      const first = stencils.count;
      const refined = refine(level, [face], stencils);
      [level, face] = [refined.level, refined.childAt[level.firstEdge[face] + k]];
      // Each level moves to the origin, so that its shape keeps its digits however small it gets.
      const shift = pointAt(stencils.xyz, level.point[level.origin[level.firstEdge[face]]]);
      for (let at = 3 * first; at < 3 * stencils.count; at++) stencils.xyz[at] -= shift[at % 3];
      origin = add(origin, shift);
    };
    stencils.clear();
    if (cage.sizeOf(face) !== 4) descend(corner);
    for (let depth = 0; depth < DEEPEST && !isRegular(); depth++) {
      const [i, j] = [+(u >= 0.5), +(v >= 0.5)];
      descend(j ? 3 - i : i);
      [u, v, size] = [2 * u - i, 2 * v - j, size / 2];
    }
    const { rect, ...piece } = isRegular()
      ? regular.of(level, face).find(({ rect }) => u <= rect[2] && v <= rect[3])!
      : { ...new Caps(level, stencils).of(face), rect: UNIT_SQUARE };
    const net = new Float64Array(60);
    writePiece(piece, stencils.xyz, net, 0);
    const {
      program,
      records: [record],
    } = gregory.spans(gregoryPatch(net));
    record.set(add(origin, pointAt(record, 0)));
    const [width, height] = [rect[2] - rect[0], rect[3] - rect[1]];
    return {
      program,
      record,
      s: (u - rect[0]) / width,
      t: (v - rect[1]) / height,
      width: size * width,
      height: size * height,
    };
  };
}
