import { bucket, bucketsOf, distinctValues, type Buckets } from '../math/buckets.js';
import type { Model } from '../model/model.js';
import { sideBreaks } from '../model/side-curve.js';
import { COLLAPSED, CREASE, SMOOTH, TopologyBuilder, UseIndex, type Topology, type Use } from '../model/topology.js';
import { UNIT_SQUARE, type Rect, type SpanProgram, type Spans } from '../patches/kind.js';

/** A rectangle of one span, which gets one grid of triangles. With a collapsed side it is a triangle. */
export interface Tile {
  patch: number;
  /** Which of the patch's records. */
  span: number;
  program: number;
  /** The part of the span's unit square, and the same part in that of the patch. */
  rect: Rect;
  patchRect: Rect;
  /** How much of a cage edge, curve or knot span a side covers. */
  share: number;
}

/** The tiles of each program follow each other. */
export interface Tiles {
  tiles: Tile[];
  programs: SpanProgram[];
  topology: Topology;
}

/** Cuts of one edge that lie closer than this share of it are one cut. */
const SAME_CUT = 1e-6;

/** A directed edge of the tiles, and the stretch of a patch's side that it covers. */
interface Piece {
  edge: number;
  from: number;
  to: number;
}

/** Cuts each span of a model into `cuts` x `cuts` tiles, and each edge wherever tiles meet on either side of it. */
export function cutIntoTiles(model: Model, cuts: number): Tiles {
  const { topology, patchShare } = model.structure;
  const { programs, order } = orderOf(model);
  const isWhole = (patch: number): boolean => !!model.netProgram(patch) || model.spans(patch).records.length === 1;
  if (cuts === 1 && order.items.every(isWhole)) {
    const tiles: Tile[] = [];
    programs.forEach((_, program) => {
      for (const patch of bucket(order, program))
        tiles.push({ patch, span: 0, program, rect: UNIT_SQUARE, patchRect: UNIT_SQUARE, share: patchShare[patch] });
    });
    const isInOrder = programs.length === 1 && !programs[0].pieces;
    return { tiles, programs, topology: isInOrder ? topology : reordered(topology, order.items) };
  }
  const spans = Array.from({ length: model.patchCount }, (_, patch) => model.spans(patch));
  const grids = spans.map(({ breaks }): Spans['breaks'] => [refine(breaks[0], cuts), refine(breaks[1], cuts)]);
  const builder = new TopologyBuilder(topology.cornerCount);
  const pieces = splitEdges(topology, grids, builder);
  const tiles: Tile[] = [];
  programs.forEach((_, index) =>
    bucket(order, index).forEach((patch) => {
      const patchSpans = spans[patch];
      const [us, vs] = grids[patch];
      const sides = [0, 1, 2, 3].map((side) => {
        const along = pieces
          .slice(topology.sideStart[4 * patch + side], topology.sideStart[4 * patch + side + 1])
          .flat();
        return shareOut(along, sideBreaks(grids[patch], side), builder);
      });
      joinGrid(sides, (axis, line) => line % cuts === 0 && patchSpans.creases[axis][line / cuts], builder);
      for (let j = 0; j + 1 < vs.length; j++) {
        for (let i = 0; i + 1 < us.length; i++) {
          tiles.push({
            patch,
            span: Math.floor(j / cuts) * (patchSpans.breaks[0].length - 1) + Math.floor(i / cuts),
            program: index,
            rect: [(i % cuts) / cuts, (j % cuts) / cuts, ((i % cuts) + 1) / cuts, ((j % cuts) + 1) / cuts],
            patchRect: [us[i], vs[j], us[i + 1], vs[j + 1]],
            share: patchShare[patch] / cuts,
          });
        }
      }
    }),
  );
  return { tiles, programs, topology: builder.build() };
}

/** A model's programs, and the patches of each in the order of their tiles. */
function orderOf(model: Model): { programs: SpanProgram[]; order: Buckets } {
  const found = new Set<SpanProgram>();
  for (let patch = 0; patch < model.patchCount; patch++) found.add(model.program(patch));
  // An edge is evaluated by its first tile, so those that must search for a piece come last.
  const programs = [...found].sort((a, b) => +('pieces' in a) - +('pieces' in b));
  const order = bucketsOf(model.patchCount, programs.length, (patch) => programs.indexOf(model.program(patch)));
  // Faces with about as many pieces follow each other, so that neighbouring threads have about the same work.
  const sizeOf = (patch: number): number => model.spans(patch).records[0].length;
  programs.forEach(
    ({ pieces }, index) => pieces && bucket(order, index).sort((a, b) => sizeOf(a) - sizeOf(b) || a - b),
  );
  return { programs, order };
}

/** The same topology with its faces in another order. */
function reordered(topology: Topology, faces: Uint32Array): Topology {
  const { sideStart, useEdge, useEnd } = topology;
  const moved = { sideStart: sideStart.slice(), useEdge: useEdge.slice(), useEnd: useEnd.slice() };
  for (let side = 0, at = 0; side < 4 * faces.length; side++) {
    const given = 4 * faces[side >> 2] + (side & 3);
    for (let use = sideStart[given]; use < sideStart[given + 1]; use++, at++) {
      moved.useEdge[at] = useEdge[use];
      moved.useEnd[at] = useEnd[use];
    }
    moved.sideStart[side + 1] = at;
  }
  return { ...topology, ...moved };
}

function refine(breaks: readonly number[], cuts: number): readonly number[] {
  if (cuts === 1) return breaks;
  const within = (end: number, s: number): number[] =>
    Array.from({ length: cuts }, (_, k) => breaks[s] + ((end - breaks[s]) * k) / cuts);
  return [...breaks.slice(1).flatMap(within), 1];
}

/** For each use of an edge of the model, its pieces in the order of its side. */
function splitEdges(topology: Topology, grids: Spans['breaks'][], builder: TopologyBuilder): Piece[][] {
  const index = new UseIndex(topology);
  const pieces = new Array<Piece[]>(topology.useEdge.length);
  topology.edgeKind.forEach((kind, edge) => {
    const uses = bucket(index.ofEdge, edge);
    const places = [0, 1];
    for (const use of uses) {
      const [from, to] = [index.sideParameter(use, 0), index.sideParameter(use, 1)];
      for (const place of sideBreaks(grids[index.side[use] >> 2], index.side[use] & 3)) {
        const t = (place - from) / (to - from);
        if (t > 0 && t < 1) places.push(t);
      }
    }
    const stops = places.length > 2 ? distinctValues(places, SAME_CUT) : places;
    const [first, last] = topology.edgeCorners.subarray(2 * edge);
    const corners = stops.map((t) => (t === 1 ? last : t === 0 || kind === COLLAPSED ? first : builder.addCorner()));
    const edges = corners.slice(1).map((to, i) => builder.addEdge(corners[i], to, kind));
    for (const use of uses) {
      const reversed = topology.useEdge[use] & 1;
      const at = (stop: number): number => index.sideParameter(use, stops[stop]);
      pieces[use] = edges.map((part, i) => ({
        edge: part ^ reversed,
        from: at(i + reversed),
        to: at(i + 1 - reversed),
      }));
      if (reversed) pieces[use].reverse();
    }
  });
  return pieces;
}

/** The uses of each tile along a side. A tile too narrow to get any has a collapsed side there. */
function shareOut(pieces: Piece[], breaks: readonly number[], builder: TopologyBuilder): Use[][] {
  let next = 0;
  return breaks.slice(1).map((end, i) => {
    const first = next;
    while (next < pieces.length && (end === 1 || pieces[next].from + pieces[next].to < 2 * end)) next++;
    if (next === first) {
      const corner = builder.startOf(next < pieces.length ? pieces[next].edge : pieces[next - 1].edge ^ 1);
      return [[builder.addEdge(corner, corner, COLLAPSED), 1]];
    }
    return pieces
      .slice(first, next)
      .map(({ edge, to }, k): Use => [edge, first + k + 1 === next ? 1 : (to - breaks[i]) / (end - breaks[i])]);
  });
}

/** Adds the sides of a patch's tiles, row after row, with new edges and corners between them. */
function joinGrid(sides: Use[][][], isCrease: (axis: number, line: number) => boolean, builder: TopologyBuilder): void {
  const [columns, rows] = [sides[0].length, sides[1].length];
  const startOf = (uses: Use[]): number => builder.startOf(uses[0][0]);
  const reverse = ([[edge]]: Use[]): Use[] => [[edge ^ 1, 1]];
  const inner = (from: number, to: number, axis: number, line: number): Use[] => [
    [builder.addEdge(from, to, isCrease(axis, line) ? CREASE : SMOOTH), 1],
  ];
  const bottoms = [...sides[0]];
  for (let j = 0; j < rows; j++) {
    let left = sides[3][rows - 1 - j];
    for (let i = 0; i < columns; i++) {
      const [isRight, isTop] = [i === columns - 1, j === rows - 1];
      const corner = isTop
        ? startOf(sides[2][columns - 1 - i])
        : isRight
          ? startOf(sides[1][j + 1])
          : builder.addCorner();
      const right = isRight ? sides[1][j] : inner(startOf(bottoms[i + 1]), corner, 0, i + 1);
      const top = isTop ? sides[2][columns - 1 - i] : inner(corner, startOf(left), 1, j + 1);
      for (const uses of [bottoms[i], right, top, left]) builder.addSide(uses);
      [left, bottoms[i]] = [reverse(right), reverse(top)];
    }
  }
}
