// What can be taken hold of in a design, and what a drag or a click of it does.
import type { FaceChoice } from 'patchloom';
import { add, distance, lerp, pointAt, setPoint, ZERO, type Vec3 } from '../../src/math/vec3.js';
import { edgeKey } from '../../src/model/creases.js';
import { settings } from '../settings.js';
import { inputKindOf, type Design, type Edits } from './design.js';

export interface Handle {
  at: Vec3;
  isMarked?: boolean;
}

export interface Tool {
  hint: string;
  fits(design: Design): boolean;
  handles(design: Design): Handle[];
  drag?(design: Design, handle: number, move: Vec3): Partial<Edits>;
  click?(design: Design, handle: number): Partial<Edits>;
}

const pointsOf = ({ points, rest }: Design): Float64Array => points ?? rest.source.points;

const points: Tool = {
  hint: 'Drag a point, or pick one with [ and ] and move it with the arrow keys, Page Up and Page Down',
  fits: (design) => pointsOf(design).length > 0,
  handles: (design) =>
    Array.from({ length: pointsOf(design).length / 3 }, (_, point) => ({ at: pointAt(pointsOf(design), point) })),

  // Curves and loose patches each have their own point where they meet, and those move as one.
  drag(design, handle, move) {
    const moved = pointsOf(design).slice();
    const [from, reach] = [pointAt(moved, handle), 1e-5 * design.rest.size];
    for (let point = 0; 3 * point < moved.length; point++) {
      if (distance(pointAt(moved, point), from) <= reach) setPoint(moved, point, add(pointAt(moved, point), move));
    }
    return { points: moved };
  },
};

const edgeOf = ({ rest }: Design, handle: number): [number, number] => [
  rest.source.lines[2 * handle],
  rest.source.lines[2 * handle + 1],
];

function sharpEdgesOf({ rest, options }: Design): Map<number, number> {
  const tags =
    rest.source.subdivision?.cage.creases.map(({ from, to, sharpness }) => [from, to, sharpness]) ??
    options.creases ??
    [];
  return new Map(tags.map(([from, to, sharpness]) => [edgeKey(from, to), sharpness]));
}

const creases: Tool = {
  hint: "Click an edge's dot to crease or smooth it, or pick one with [ and ] and press Enter",
  fits: (design) => inputKindOf(design) === 'cage',
  handles(design) {
    const sharp = sharpEdgesOf(design);
    return Array.from({ length: design.rest.source.lines.length / 2 }, (_, handle) => {
      const [a, b] = edgeOf(design, handle);
      return {
        at: lerp(pointAt(pointsOf(design), a), pointAt(pointsOf(design), b), 0.5),
        isMarked: sharp.get(edgeKey(a, b))! > 0,
      };
    });
  },
  click(design, handle) {
    const [a, b] = edgeOf(design, handle);
    const others = design.options.creases?.filter(([from, to]) => edgeKey(from, to) !== edgeKey(a, b)) ?? [];
    const sharpness = sharpEdgesOf(design).get(edgeKey(a, b))! > 0 ? 0 : settings.sharpness;
    return { options: { ...design.options, creases: [...others, [a, b, sharpness]] } };
  },
};

const facesOf = (design: Design) => design.rest.source.faces!(pointsOf(design));
const choiceAt = ({ options }: Design, near: Vec3): FaceChoice | undefined =>
  options.faces?.find((choice) => choice.near?.every((x, k) => x === near[k]));
const pullOf = (choice?: FaceChoice): Vec3 => (Array.isArray(choice?.centre) ? pointAt(choice.centre, 0) : ZERO);

function chosen(
  design: Design,
  handle: number,
  change: (choice: FaceChoice | undefined, isFilled: boolean) => FaceChoice,
): Partial<Edits> {
  const { near, isFilled } = facesOf(design)[handle];
  const before = choiceAt(design, near);
  const others = design.options.faces?.filter((choice) => choice !== before) ?? [];
  return { options: { ...design.options, faces: [...others, { ...before, near, ...change(before, isFilled) }] } };
}

const faces: Tool = {
  hint: "Click a face's dot to clear or fill it, and drag it to pull the centre; or use [, ], Enter and the arrow keys",
  fits: (design) => inputKindOf(design) === 'network',
  handles: (design) =>
    facesOf(design).map(({ near, at, isFilled }) => ({
      at: add(at, pullOf(choiceAt(design, near))),
      isMarked: !isFilled,
    })),
  click: (design, handle) => chosen(design, handle, (_, isFilled) => ({ remove: isFilled })),
  drag: (design, handle, move) =>
    chosen(design, handle, (choice) => ({ remove: false, centre: add(pullOf(choice), move) })),
};

export const TOOLS = { points, creases, faces };
