import { combine, dot, reject, unit, type Vec3 } from '../../math/vec3.js';
import type { Solid } from './solid.js';

/** A point of the network, as a direction from its solid's centre at rest. */
export interface Node {
  direction: Vec3;
  curvature: number;
  /** The solid's vertex that it is. */
  vertex?: number;
}

/** A side of a face. `link` is the link whose cut made it, for one that has no face beyond it. */
export interface Stretch {
  from: Node;
  to: Node;
  link?: number;
  /** A crotch is a fillet, and the curvature parameters of its ends have no say in it. */
  isCrotch?: boolean;
}

/** A table whose keys are ordered pairs of nodes. */
export class PairMap<T> {
  private readonly rows = new Map<Node, Map<Node, T>>();

  get(from: Node, to: Node): T | undefined {
    return this.rows.get(from)?.get(to);
  }

  set(from: Node, to: Node, value: T): T {
    this.rows.set(from, (this.rows.get(from) ?? new Map<Node, T>()).set(to, value));
    return value;
  }
}

export function wholeFaces({ rest, curvatures, faces }: Solid): Stretch[][] {
  const nodes = rest.directions.map((direction, vertex) => ({ direction, curvature: curvatures[vertex], vertex }));
  return faces.map((face) =>
    face.map((vertex, i) => ({ from: nodes[vertex], to: nodes[face[(i + 1) % face.length]] })),
  );
}

/** Drops the half of the sphere round `axis`. Nodes within `snap` of the cut move onto it, so it leaves no slivers. */
export function clipFaces(faces: Stretch[][], axis: Vec3, link: number, snap: number): Stretch[][] {
  const heightOf = ({ direction }: Node): number => (Math.abs(dot(direction, axis)) < snap ? 0 : dot(direction, axis));
  const cuts = new PairMap<Node>();
  const cutBetween = (kept: Node, dropped: Node): Node => {
    const share = heightOf(kept) / (heightOf(kept) - heightOf(dropped));
    const direction = unit(combine(kept.direction, 1 - share, dropped.direction, share));
    const curvature = (1 - share) * kept.curvature + share * dropped.curvature;
    return cuts.get(kept, dropped) ?? cuts.set(kept, dropped, { direction, curvature });
  };
  const clipSide = (side: Stretch): Stretch[] => {
    const [start, end] = [heightOf(side.from), heightOf(side.to)];
    if (start <= 0 && end <= 0) return [side];
    if (start < 0) return [{ ...side, to: cutBetween(side.from, side.to) }];
    return end < 0 ? [{ ...side, from: cutBetween(side.to, side.from) }] : [];
  };
  // A rim that left the plane would tilt the link's struts, and make it bulge. An earlier rim must stay where it is.
  const fixed = new Set(faces.flat().flatMap(({ from, to, link }) => (link === undefined ? [] : [from, to])));
  const snapped = new Map<Node, Node>();
  for (const { from: node } of faces.flat()) {
    if (heightOf(node) === 0 && !fixed.has(node))
      snapped.set(node, { direction: unit(reject(node.direction, axis)), curvature: node.curvature });
  }
  const moved = (node: Node): Node => snapped.get(node) ?? node;
  const clipped = faces
    .map((face) => face.map((side) => ({ ...side, from: moved(side.from), to: moved(side.to) })))
    .filter((face) => face.some(({ from }) => heightOf(from) < 0))
    .map((face) =>
      face.flatMap(clipSide).flatMap((side, i, sides): Stretch[] => {
        const next = sides[(i + 1) % sides.length].from;
        return next === side.to ? [side] : [side, { from: side.to, to: next }];
      }),
    );
  const present = new PairMap<boolean>();
  for (const { from, to } of clipped.flat()) present.set(from, to, true);
  for (const side of clipped.flat()) if (!present.get(side.to, side.from)) side.link ??= link;
  return clipped;
}

/** The sides in order, if they make one loop that passes no node twice. */
export function loopOf<T extends Stretch>(sides: readonly T[]): T[] | undefined {
  const leaving = new Map(sides.map((side) => [side.from, side]));
  const loop = sides.slice(0, 1);
  while (loop.length < sides.length && leaving.has(loop.at(-1)!.to)) loop.push(leaving.get(loop.at(-1)!.to)!);
  const isClosed = sides.length > 2 && loop.at(-1)!.to === loop[0].from;
  return isClosed && new Set(loop).size === sides.length ? loop : undefined;
}
