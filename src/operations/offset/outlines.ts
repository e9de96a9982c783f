// The parts that the cuts leave of each patch, with the arcs round them.
import type { Vec2 } from '../../math/vec2.js';
import { clamp } from '../../math/vec3.js';
import { sidePoint, type Rect } from '../../patches/kind.js';
import { SAME, type Cuts } from './cuts.js';
import type { Role, Source } from './edges.js';
import type { Spot } from './place.js';

export interface Cell {
  patch: number;
  /** Where it lies in the patch, if it is a rectangle there. */
  rect?: Rect;
  spotAt(s: number, t: number): Spot;
}

/** A stretch of a cell's outline between two corners, its own or a neighbour's. Its twin has the same keys, swapped. */
interface Arc {
  keys: readonly [string, string];
  role: Role;
  /** Where it starts, in the cell's unit square. */
  from: Vec2;
  side: number;
}

export interface Outline {
  cell: Cell;
  arcs: Arc[];
}

/** The arcs along a part of a patch's side, each with the share of that part at which it starts. */
function arcsAlong(source: Source, { stops }: Cuts, side: number, from: number, to: number): Arc[] {
  const { uses, roles, model } = source;
  const { sideStart, useEdge, useEnd } = model.structure.topology;
  const arcs: Arc[] = [];
  for (let use = sideStart[side]; use < sideStart[side + 1]; use++) {
    const [edge, isReversed] = [useEdge[use] >> 1, useEdge[use] & 1];
    const role = roles[edge];
    if (role === 'pole') return [{ keys: ['', ''], role, from: sidePoint(side & 3, 0), side: side & 3 }];
    if (uses.start(use) > to - SAME || useEnd[use] < from + SAME) continue;
    const own = stops[edge].map((t, index) => ({ along: uses.sideParameter(use, t), index }));
    const markCrease = (): void => void (role === 'crease' && arcs.length > 0 && (arcs.at(-1)!.role = role));
    if (isReversed) own.reverse();
    if (!(own[0]?.along < uses.start(use) + SAME)) markCrease();
    for (const { along, index } of own) {
      if (along < from - 2 * SAME || along > to + 2 * SAME) continue;
      const last = arcs.at(-1);
      if (last && along > uses.start(use) + SAME) last.keys = [last.keys[0], `${useEdge[use] ^ 1}:${index}`];
      if (along > Math.min(to, useEnd[use]) - 2 * SAME) continue;
      const start = sidePoint(side & 3, clamp((along - from) / (to - from)));
      arcs.push({ keys: [`${useEdge[use]}:${index}`, ''], role, from: start, side: side & 3 });
    }
  }
  return arcs;
}

export function outlinesOf(source: Source, cuts: Cuts): Outline[] {
  return Array.from({ length: source.model.patchCount }, (_, patch) => {
    const [us, vs] = [cuts.lines[2 * patch], cuts.lines[2 * patch + 1]];
    return vs.slice(1).flatMap((v1, j) =>
      us.slice(1).map((u1, i): Outline => {
        const [u0, v0] = [us[i], vs[j]];
        const isOuter = [j === 0, u1 === 1, v1 === 1, i === 0];
        const ranges = [u0, u1, v0, v1, 1 - u1, 1 - u0, 1 - v1, 1 - v0];
        const nodes = [`${i},${j}`, `${i + 1},${j}`, `${i + 1},${j + 1}`, `${i},${j + 1}`];
        const arcs = isOuter.flatMap((outer, side): Arc[] => {
          if (outer) return arcsAlong(source, cuts, 4 * patch + side, ranges[2 * side], ranges[2 * side + 1]);
          const [a, b] = [nodes[side], nodes[(side + 1) & 3]];
          return [
            { keys: [`${patch} ${a} ${b}`, `${patch} ${b} ${a}`], role: 'smooth', from: sidePoint(side, 0), side },
          ];
        });
        const spotAt = (s: number, t: number): Spot => ({ patch, u: (1 - s) * u0 + s * u1, v: (1 - t) * v0 + t * v1 });
        return { cell: { patch, rect: [u0, v0, u1, v1], spotAt }, arcs };
      }),
    );
  }).flat();
}

/** A quad at each corner of an outline, round its centre. A cell with a pole is drawn as a triangle for this. */
export function quadsOf({ cell, arcs: all }: Outline, index: number): Outline[] {
  const pole = all.find(({ role }) => role === 'pole')?.side;
  const widthAt = ([s, t]: Vec2): number => (pole === undefined ? 1 : [t, 1 - s, 1 - t, s][pole]);
  const narrowed = (point: Vec2, factor: number): Vec2 =>
    pole! & 1 ? [point[0], 0.5 + (point[1] - 0.5) * factor] : [0.5 + (point[0] - 0.5) * factor, point[1]];
  const arcs = all.filter(({ role }) => role !== 'pole');
  const corners = arcs.map(({ from }) => narrowed(from, widthAt(from)));
  const meanOf = (points: Vec2[]): Vec2 => [
    points.reduce((sum, point) => sum + point[0], 0) / points.length,
    points.reduce((sum, point) => sum + point[1], 0) / points.length,
  ];
  const centre = meanOf(corners.filter((_, k) => arcs[k].side !== arcs.at(k - 1)!.side));
  return arcs.map((arc, k) => {
    const [before, after] = [(k + arcs.length - 1) % arcs.length, (k + 1) % arcs.length];
    const [a, b, d] = [corners[k], meanOf([corners[k], corners[after]]), meanOf([corners[k], corners[before]])];
    const spotAt = (s: number, t: number): Spot => {
      const at = (x: number): number => (1 - t) * ((1 - s) * a[x] + s * b[x]) + t * ((1 - s) * d[x] + s * centre[x]);
      const point: Vec2 = [at(0), at(1)];
      const [u, v] = narrowed(point, 1 / (widthAt(point) || 1)).map((x) => (x < 1e-12 ? 0 : x > 1 - 1e-12 ? 1 : x));
      return cell.spotAt(u, v);
    };
    const [start, end] = [arc.keys[0], arcs[before].keys[1]];
    const sides: [string, string, Role][] = [
      [start, `${start}+`, arc.role],
      [`${index}>${k}`, `${index}<${k}`, 'smooth'],
      [`${index}<${before}`, `${index}>${before}`, 'smooth'],
      [`${end}+`, end, arcs[before].role],
    ];
    return {
      cell: { patch: cell.patch, spotAt },
      arcs: sides.map(([from, to, role], side): Arc => ({ keys: [from, to], role, from: sidePoint(side, 0), side })),
    };
  });
}
