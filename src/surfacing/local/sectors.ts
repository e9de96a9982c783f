// Vertices for which the method has no rule: those on borders and creases, and those that are tuned. A sector is the
// faces between two breaks. Its borders are splines of their own, and the edges inside it adapt to them.
import { nodeHandle, type Handle } from '../../curves/local-basis.js';
import {
  add,
  addScaled,
  angle,
  combine,
  cross,
  DEGREE,
  dot,
  length,
  perpendicular,
  reject,
  scale,
  signedAngle,
  sub,
  turn,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { fitBend, onBend } from './bend.js';
import { isPlain, type Node, type Spoke, type Tuning } from './frame.js';

export const UNTUNED: Tuning = { tilt: [0, 0], even: 0, reach: 1 };
/** A border runs on smoothly where its faces' angles add up to within this of a straight one. */
const STRAIGHT = 44 * DEGREE;

export const chordOf = ({ node, far }: Spoke): Vec3 => sub(far.node.position, node.position);

/** The handle along `ahead` of the spline that arrives along `behind`. */
export const splineHandle = (behind: Spoke, ahead: Spoke): Handle =>
  nodeHandle([chordOf(behind), ZERO, chordOf(ahead)], [behind.interval, ahead.interval]);

/** Each runs from a break to the next. Without breaks, the one sector ends with its first spoke. */
function sectorsOf({ spokes }: Node): Spoke[][] {
  const sectors: Spoke[][] = [];
  spokes.forEach((spoke, i) => {
    if (spoke.edge < 0) return;
    if (i === 0 || spoke.isBreak) sectors.push([spoke]);
    sectors.at(-1)!.push(spokes[(i + 1) % spokes.length]);
  });
  return sectors;
}

const anglesOf = (chords: Vec3[]): number[] => chords.slice(1).map((chord, i) => angle(chords[i], chord));

/** The mean of the faces' normals by their angles. Straight corners count by the next corners of their faces. */
function normalOf(sector: Spoke[]): Vec3 {
  const chords = sector.map(chordOf);
  const total = anglesOf(chords).reduce((sum, size, i) => {
    const { spokes } = sector[i].far.node;
    const onward = chordOf(spokes.at(spokes.indexOf(sector[i].far) - 1)!);
    const [here, there] = [chords[i + 1], onward].map((other) => cross(unit(chords[i]), unit(other)));
    const isStraight = size > 150 * DEGREE;
    return addScaled(sum, unit(isStraight ? add(here, there) : here), size);
  }, ZERO);
  return unit(total, perpendicular(chords[0]));
}

/** Pairs the creases and borders that pass through a vertex without a corner. */
export function pairBreaks(node: Node): void {
  if (isPlain(node)) return;
  for (const sector of sectorsOf(node)) {
    const [first, last] = [sector[0], sector.at(-1)!];
    if (sector.length < 3 || first.onward || last.onward) continue;
    const chords = sector.map(chordOf);
    const plane = unit(cross(chords[0], chords.at(-1)!));
    // Where the border turns out of the faces' plane, as round the end of a tube, a corner would stand across them.
    const isAcross = Math.abs(dot(plane, normalOf(sector))) < 0.7 && angle(chords[0], chords.at(-1)!) > 50 * DEGREE;
    if (isAcross || Math.abs(anglesOf(chords).reduce((a, b) => a + b) - Math.PI) < STRAIGHT)
      [first.onward, last.onward] = [last, first];
  }
}

/** The parabola to the far end, which arrives as that end's guess does. */
function endHandle(spoke: Spoke, reach: number): Handle {
  const chord = chordOf(spoke);
  const first = addScaled(scale(chord, 2), spoke.far.guess, spoke.interval);
  const isSound = dot(first, chord) > 0.25 * dot(chord, chord);
  return isSound ? [scale(first, reach), scale(sub(chord, first), 2 * reach * reach)] : [scale(chord, reach), ZERO];
}

/** The normal of a sector, whose borders, if it has any, keep their tangents. */
function planeOf(sector: Spoke[], { tilt }: Tuning): Vec3 {
  const loose = normalOf(sector);
  const x = unit(reject(chordOf(sector[0]), loose));
  const wanted = unit(add(loose, combine(x, tilt[0], cross(loose, x), tilt[1])));
  if (!sector[0].isBreak) return wanted;
  const [first, last] = [sector[0], sector.at(-1)!].map(({ handle }) => unit(handle[0]));
  const plane = cross(first, last);
  if (length(plane) > 1e-6) return scale(unit(plane), dot(plane, loose) < 0 ? -1 : 1);
  return unit(reject(wanted, first), perpendicular(first));
}

/** The directions of a sector's edges in its plane: as they lie, if that keeps their order, and then evened out. */
function spread(tangents: Vec3[], chords: Vec3[], normal: Vec3, even: number, isClosed: boolean): Vec3[] {
  const flat = tangents.map((tangent) => unit(reject(tangent, normal), perpendicular(normal)));
  const sweep = (a: Vec3, b: Vec3): number => (signedAngle(a, b, normal) + 2 * Math.PI) % (2 * Math.PI);
  const whole = isClosed ? 2 * Math.PI : sweep(flat[0], flat.at(-1)!);
  const totalOf = (sizes: number[]): number => sizes.reduce((a, b) => a + b);
  const own = flat.slice(1).map((next, i) => sweep(flat[i], next));
  const isOrdered = Math.abs(totalOf(own) - whole) < 1 && own.every((size) => size > 1e-3);
  const sizes = isOrdered ? own : anglesOf(chords).map((size) => size + 1e-3);
  const total = totalOf(sizes);
  let swept = 0;
  const places = [0, ...sizes.map((size) => (swept += whole * (((1 - even) * size) / total + even / sizes.length)))];
  const directions = places.map((place) => turn(flat[0], normal, place));
  if (!isClosed) return directions;
  // A whole fan is free to turn, so it stays as near to its edges as it can.
  const pull = (wave: (a: Vec3, b: Vec3) => number): number =>
    totalOf(directions.slice(1).map((direction, i) => wave(direction, flat[i + 1])));
  const offset = Math.atan2(
    pull((a, b) => dot(cross(a, b), normal)),
    pull(dot),
  );
  return directions.map((direction) => turn(direction, normal, offset));
}

export function shapeSectors(node: Node): void {
  const tuning = node.tuning ?? UNTUNED;
  const { reach } = tuning;
  for (const spoke of node.spokes) {
    const [first, second] = spoke.onward ? splineHandle(spoke.onward, spoke) : [];
    if (first && second) spoke.handle = [scale(first, reach), scale(second, reach * reach)];
    else spoke.handle = isPlain(node) ? [chordOf(spoke), ZERO] : endHandle(spoke, reach);
  }
  for (const sector of sectorsOf(node)) {
    const normal = planeOf(sector, tuning);
    const chords = sector.map(chordOf);
    const tangents = sector.map(({ handle }) => handle[0]);
    // Two edges alone must form a straight line, or one of their faces would have a corner of more than 180°.
    const isLine = isPlain(node) && node.spokes.length === 2;
    const directions = spread(tangents, chords, normal, isLine ? 1 : tuning.even, isPlain(node));
    sector.forEach((spoke, i) => {
      if (spoke.isBreak) return;
      const size = length(chords[i]);
      const index = tuning.turns || tuning.stretches ? node.spokes.indexOf(spoke) : 0;
      const speed = (isPlain(node) ? reach * size : length(tangents[i])) * (tuning.stretches?.[index] ?? 1);
      const direction = turn(directions[i], normal, tuning.turns?.[index] ?? 0);
      // It bends as the circle to the far end does.
      const offset = isLine ? scale(normal, dot(chords[i], normal)) : reject(chords[i], direction);
      spoke.handle = [scale(direction, speed), scale(offset, 2 * (speed / size) ** 2)];
    });
    const handles = (spokes: Spoke[]): Handle[] => spokes.map(({ handle }) => handle);
    const bend = fitBend(normal, handles([...new Set(sector)]), handles(sector.filter(({ isBreak }) => isBreak)));
    for (const spoke of sector) if (!spoke.isBreak) spoke.handle = onBend(bend, spoke.handle);
    for (const spoke of sector.slice(0, -1)) spoke.bend = bend;
  }
}
