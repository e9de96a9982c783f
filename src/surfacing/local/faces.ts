import { hermiteCurve, localSegment } from '../../curves/local-basis.js';
import { range } from '../../math/lists.js';
import { augmentedPatch } from '../../patches/augmented.js';
import type { CoonsSide } from '../../patches/coons-gregory.js';
import type { Patch } from '../../patches/kind.js';
import { fillRims, type Rim } from './fill.js';
import { gridFrom, intervalsOf, isOnGrid, type Frame } from './frame.js';

function regularPatch(frame: Frame, home: number): Patch {
  const { order, stencil } = frame;
  const [at, places] = [gridFrom(frame, home), range(stencil, 1 - stencil / 2)];
  const rows = places.map((j) => places.map((i) => at(i, j)));
  const middles = [stencil / 2 - 1, stencil / 2];
  const lines = [...middles.map((j) => rows[j]), ...middles.map((i) => rows.map((row) => row[i]))];
  const intervals = lines.map((line) => intervalsOf(frame, line));
  return augmentedPatch({ order, stencil, grid: rows.flat(), intervals });
}

/** The side that an augmented patch would have along an edge. */
function gridSide(frame: Frame, edge: number): CoonsSide {
  const { order, stencil } = frame;
  const [at, middle] = [gridFrom(frame, edge), stencil / 2 - 1];
  const rows = range(stencil - 1, -middle).map((j) => range(stencil, -middle).map((i) => at(i, j)));
  const intervals = intervalsOf(frame, rows[middle]);
  const curves = rows.map((row) => localSegment(row, intervals, order));
  const [start, end] = [middle, middle + 1].map((i) =>
    intervalsOf(
      frame,
      rows.map((row) => row[i]),
    ),
  );
  return { rows: [curves[middle], ...curves.toSpliced(middle, 1)], start, end };
}

export function rimsOf(frame: Frame, face: number): Rim[] {
  const { spokeOf, mesh, order } = frame;
  return frame.loops[face].map((edge) => {
    const { node, far, handle, bend, interval } = spokeOf[edge];
    return {
      curve: hermiteCurve(node.position, handle, far.node.position, far.handle, order),
      bends: [bend, spokeOf[mesh.next[edge]].bend],
      interval,
    };
  });
}

export function patchesOf(frame: Frame, face: number): Patch[] {
  const loop = frame.loops[face];
  const onGrid = loop.map((edge) => isOnGrid(frame.spokeOf[edge].node));
  if (onGrid.every(Boolean)) return [regularPatch(frame, loop[0])];
  const rims = rimsOf(frame, face);
  loop.forEach((edge, i) => {
    if (onGrid[i] && onGrid[(i + 1) % loop.length]) rims[i].side = gridSide(frame, edge);
  });
  return fillRims(rims, frame.order);
}
