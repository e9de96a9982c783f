import { buildBoxTree, searchBoxTree } from '../math/box-tree.js';
import { boxOf } from '../math/box.js';
import { distance, type Vec3 } from '../math/vec3.js';
import { weldPoints } from '../math/weld.js';
import type { Spans } from '../patches/kind.js';
import { SideCurve } from './side-curve.js';
import { COLLAPSED, SEAM, TopologyBuilder, type Topology, type Use } from './topology.js';

/** The part of a side between two corners. */
interface Piece {
  curve: SideCurve;
  from: number;
  to: number;
  corners: [number, number];
  collapsed: boolean;
  uses: Use[];
}

/** A piece that lies on another, with the parameter that it has at each share of the way along that one. */
interface Match {
  piece: Piece;
  reversed: boolean;
  parameterAt(share: number): number;
}

const PROBES = [0.21, 0.5, 0.83];
/** How far two sides may run ahead of each other within one edge, as a share of their length. */
const MOST_DRIFT = 2.5e-4;
const MOST_PARTS = 64;
const FEW_PIECES = 8;

const along = ({ from, to }: Piece, share: number): number => (1 - share) * from + share * to;

/** Joins loose patches wherever their sides lie within `tolerance` of each other, T-junctions included. */
export function sew(patches: readonly Spans[], tolerance: number): Topology {
  const curves = patches.flatMap((spans) => [0, 1, 2, 3].map((side) => new SideCurve(spans, side)));
  const welded = weldPoints(
    curves.flatMap((curve) => curve.samples[0]),
    tolerance,
  );
  const firsts = [...new Set(welded)];
  const cornerOfFirst = new Map(firsts.map((first, corner) => [first, corner]));
  const cornerOf = (side: number): number => cornerOfFirst.get(welded[side])!;
  const positions = firsts.map((side) => curves[side].samples[0]);
  const cornerTree = buildBoxTree(positions.map((point) => boxOf(point)));

  const sides = curves.map((curve, side): Piece[] => {
    const [first, last] = [cornerOf(side), cornerOf((side & ~3) | ((side + 1) & 3))];
    const collapsed =
      first === last && curve.samples.every((point) => distance(point, positions[first]) <= 2 * tolerance);
    const stops = [
      { t: 0, corner: first },
      { t: 1, corner: last },
    ];
    const visit = (corner: number): void => {
      if (collapsed || corner === first || corner === last) return;
      const { t, gap } = curve.nearest(positions[corner]);
      if (gap <= tolerance && t > 0 && t < 1) stops.push({ t, corner });
    };
    searchBoxTree(
      cornerTree,
      (box) => curve.clearance(box),
      () => tolerance + Number.MIN_VALUE,
      visit,
    );
    stops.sort((a, b) => a.t - b.t);
    return stops.slice(1).map(({ t, corner }, i) => ({
      curve,
      from: stops[i].t,
      to: t,
      corners: [stops[i].corner, corner],
      collapsed,
      uses: [],
    }));
  });

  const builder = new TopologyBuilder(positions.length);
  const between = new Map<number, Piece[]>();
  for (const piece of sides.flat()) {
    const key = Math.min(...piece.corners) * positions.length + Math.max(...piece.corners);
    if (piece.collapsed) piece.uses.push([builder.addEdge(...piece.corners, COLLAPSED), 1]);
    else if (between.has(key)) between.get(key)!.push(piece);
    else between.set(key, [piece]);
  }
  for (const pieces of between.values()) {
    const rivalsOf = rivalFinder(pieces, tolerance);
    pieces.forEach((piece, i) => {
      if (piece.uses.length > 0) return;
      const others = rivalsOf(i).filter((other) => other.uses.length === 0);
      addEdges(
        builder,
        piece,
        others.flatMap((other) => match(piece, other, tolerance) ?? []),
      );
    });
  }
  for (const pieces of sides) builder.addSide(pieces.flatMap((piece) => piece.uses));
  return builder.build();
}

/** Of pieces with the same two corners, finds the later ones that may lie on one. The gores of a globe are many such. */
function rivalFinder(pieces: Piece[], tolerance: number): (index: number) => Piece[] {
  if (pieces.length <= FEW_PIECES) return (index) => pieces.slice(index + 1);
  const middles = buildBoxTree(pieces.map((piece) => boxOf(piece.curve.at(along(piece, 0.5)))));
  return (index) => {
    const near: number[] = [];
    searchBoxTree(
      middles,
      (box) => pieces[index].curve.clearance(box),
      () => 4 * tolerance + Number.MIN_VALUE,
      (other) => other > index && near.push(other),
    );
    return near.sort((a, b) => a - b).map((other) => pieces[other]);
  };
}

function match(piece: Piece, other: Piece, tolerance: number): Match | undefined {
  const pointAt = (share: number): Vec3 => piece.curve.at(along(piece, share));
  for (const reversed of [true, false]) {
    const parameterAt = (share: number): number => along(other, reversed ? 1 - share : share);
    const inStep = [0, ...PROBES].every(
      (share) => distance(pointAt(share), other.curve.at(parameterAt(share))) <= 2 * tolerance,
    );
    if (inStep) return { piece: other, reversed, parameterAt };
  }
  const project = (share: number): { t: number; gap: number } =>
    other.curve.nearest(pointAt(share), other.from, other.to);
  if (PROBES.some((share) => project(share).gap > tolerance)) return undefined;
  const reversed = project(PROBES[0]).t > project(PROBES[2]).t;
  const parameterAt = (share: number): number =>
    share % 1 === 0 ? along(other, reversed ? 1 - share : share) : project(share).t;
  return { piece: other, reversed, parameterAt };
}

/** Gives the pieces their shared edges: several where one curve runs at different speeds on its two sides. */
function addEdges(builder: TopologyBuilder, piece: Piece, matches: Match[]): void {
  const drifts = (from: number, to: number): boolean =>
    matches.some(({ piece: other, parameterAt }) =>
      PROBES.some((probe) => {
        const linear = (1 - probe) * parameterAt(from) + probe * parameterAt(to);
        return Math.abs(parameterAt(from + probe * (to - from)) - linear) > MOST_DRIFT * (other.to - other.from);
      }),
    );
  const split = (from: number, to: number): number[] =>
    to - from > 1 / MOST_PARTS && drifts(from, to)
      ? [...split(from, (from + to) / 2), ...split((from + to) / 2, to)]
      : [to];

  const shares = [0, ...split(0, 1)];
  const corners = shares.map((share) => (share % 1 === 0 ? piece.corners[share] : builder.addCorner()));
  const edges = shares.slice(1).map((_, i) => builder.addEdge(corners[i], corners[i + 1], SEAM));
  piece.uses = edges.map((edge, i) => [edge, along(piece, shares[i + 1])]);
  for (const { piece: other, reversed, parameterAt } of matches) {
    other.uses = edges.map((edge, i): Use =>
      reversed ? [edge ^ 1, parameterAt(shares[i])] : [edge, parameterAt(shares[i + 1])],
    );
    if (reversed) other.uses.reverse();
  }
}
