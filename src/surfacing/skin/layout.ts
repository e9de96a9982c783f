// Lays out the network on one solid: the faces of its cap, and a mouth for each link. Two mouths meet in a crotch.
import { PatchloomError } from '../../errors.js';
import { add, angle, DEGREE, dot, reject, signedAngle, sub, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import { cellsOf, type Border } from './cells.js';
import { clearanceOf, lowestOf } from './clearance.js';
import { clipFaces, loopOf, wholeFaces, type Node, type Stretch } from './clip.js';
import type { Solid } from './solid.js';

/** All loops run counter-clockwise, seen from outside. */
interface Layout {
  faces: Stretch[][];
  mouths: Stretch[][];
}

/** The sine of the radius of the least circle that a cap must hold. The mouths share out a thinner one. */
const THINNEST_CAP = 0.3;
/** The longest side of a crotch, as seen from the centre and round a link. */
const [LONGEST_ARC, LONGEST_TURN] = [50 * DEGREE, 70 * DEGREE];

const backwards = (side: Stretch, link: number): Stretch => ({ ...side, from: side.to, to: side.from, link });
const rimOf = (faces: Stretch[][]): Stretch[] => faces.flat().filter(({ link }) => link !== undefined);
const turnAbout = (axis: Vec3, { from, to }: Stretch): number =>
  signedAngle(reject(from.direction, axis), reject(to.direction, axis), axis);

const leastAngle = (axes: readonly Vec3[]): number =>
  Math.min(...axes.flatMap((axis, i) => axes.slice(0, i).map((other) => angle(axis, other))));

/** `axes` are the unit directions of the solid's links. */
export function layoutOf(solid: Solid, axes: readonly Vec3[]): Layout {
  const faces = wholeFaces(solid);
  if (axes.length === 0) return { faces, mouths: [] };
  const hasCap = clearanceOf((direction) => lowestOf(axes, direction)) > THINNEST_CAP;
  const shortest = Math.min(...faces.flat().map(({ from, to }) => angle(from.direction, to.direction)));
  // Snapping avoids slivers, but may leave a cap that does not fit the mouths. Less of it is tried then.
  for (const share of [1, 0.5, 0.2, 0.05, 1e-3, 1e-6]) {
    const snap = share * Math.min(0.08, shortest / 4);
    const sides =
      axes.length + Number(hasCap) === 2
        ? halve(faces, axes, snap)
        : divide(hasCap ? faces : [], axes, snap, share * Math.min(0.3, leastAngle(axes) / 4));
    const mouths = axes.map((axis, link) => {
      const loop = sides && loopOf(sides.mouths.filter((side) => side.link === link));
      return loop?.every((side) => turnAbout(axis, side) > 0) ? loop : undefined;
    });
    if (sides && mouths.every((mouth) => mouth !== undefined)) return { faces: sides.faces, mouths };
  }
  throw new PatchloomError('bad-geometry', 'its links leave no room for each other');
}

interface Sides {
  faces: Stretch[][];
  mouths: Stretch[];
}

/** One great circle parts a mouth from the cap, or from the only other mouth. */
function halve(whole: Stretch[][], axes: readonly Vec3[], snap: number): Sides {
  const faces = clipFaces(whole, unit(sub(axes[0], axes[1] ?? ZERO)), 1, snap);
  const first = rimOf(faces).map((side) => backwards(side, 0));
  return axes.length === 1 ? { faces, mouths: first } : { faces: [], mouths: [...first, ...rimOf(faces)] };
}

function divide(whole: Stretch[][], axes: readonly Vec3[], snap: number, shortest: number): Sides | undefined {
  const { junctions, borders } = cellsOf(whole.length > 0 ? [...axes, ZERO] : axes, shortest);
  const nodeToward = (direction: Vec3): Node => ({ direction, curvature: 1 });
  const nodes = junctions.map(nodeToward);
  const isOnCap = ({ left }: Border): boolean => left === axes.length;
  const faces = borders.filter(isOnCap).reduce((rest, { right }) => clipFaces(rest, axes[right], right, snap), whole);
  const rim = whole.length > 0 ? loopOf(rimOf(faces)) : [];
  if (!rim) return undefined;
  for (const { right, from } of borders.filter(isOnCap)) {
    const start = rim.find(({ link }, i) => link === right && rim.at(i - 1)!.link !== right);
    if (!start) return undefined;
    nodes[from] = start.from;
  }

  const crotches = borders
    .filter((border) => !isOnCap(border))
    .flatMap(({ left, right, from, to, middle }) => {
      // The crotch of a narrow fork is long, and runs nearly along its links.
      const longestTurn = Math.min(LONGEST_TURN, 0.6 * angle(axes[left], axes[right]) + 10 * DEGREE);
      const cut = (side: Stretch, depth: number): Stretch[] => {
        const [start, end] = [side.from.direction, side.to.direction];
        const isShort =
          angle(start, end) < LONGEST_ARC &&
          [left, right].every((link) => Math.abs(turnAbout(axes[link], side)) < longestTurn);
        if (isShort || depth > 5) return [side, backwards(side, right)];
        // The ends of half a circle do not tell which way it goes.
        const node = nodeToward(depth === 0 && dot(start, end) < 0.5 ? middle : unit(add(start, end)));
        return [...cut({ ...side, to: node }, depth + 1), ...cut({ ...side, from: node }, depth + 1)];
      };
      return cut({ from: nodes[from], to: nodes[to], link: left, isCrotch: true }, 0);
    });
  return { faces, mouths: [...rim.map((side) => backwards(side, side.link!)), ...crotches] };
}
