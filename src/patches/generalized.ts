import { finish } from '../steps.js';
import { solveBasis, type Basis } from '../curves/generalized/basis.js';
import {
  multiplicityAt,
  pointCountOf,
  reversedPoint,
  reverseSpace,
  type SplineSpace,
} from '../curves/generalized/space.js';
import {
  generalizedProgram,
  generalizedRecord,
  middleOf,
  netSlot,
  seriesTable,
  sideFor,
} from './generalized-program.js';
import type { Patch, PatchKind } from './kind.js';

/** A space as lists of numbers, each after its length: the order and 1 for a loop, the knots, and five an interval. */
function spaceParams({ order, closed, knots, intervals }: SplineSpace): number[] {
  const lists = intervals.flatMap(({ section: { trigonometric, hyperbolic, exponential, spiral }, connection }) => [
    trigonometric,
    hyperbolic,
    exponential,
    spiral.flat(),
    connection.flat(),
  ]);
  return [[order, Number(closed)], knots, ...lists].flatMap((list) => [list.length, ...list]);
}

/** A tensor product of generalized B-splines, with points in rows along u. `params`: the spaces in u and in v. */
export const generalizedPatch = (spaces: readonly SplineSpace[], points: ArrayLike<number>): Patch => ({
  kind: generalized,
  points: Float64Array.from(points),
  params: Float64Array.from(spaces.flatMap(spaceParams)),
});

export function generalizedSpaces({ params }: Patch): SplineSpace[] {
  let at = 0;
  const next = (): number[] => [...params.subarray(at + 1, (at += 1 + params[at]))];
  const rowsOf = (list: number[], lengthOf: (row: number) => number): number[][] => {
    const rows = [];
    while (list.length > 0) rows.push(list.splice(0, lengthOf(rows.length)));
    return rows;
  };
  return [0, 1].map(() => {
    const [[order, closed], knots] = [next(), next()];
    const intervals = knots.slice(1).map(() => ({
      section: { trigonometric: next(), hyperbolic: next(), exponential: next(), spiral: rowsOf(next(), () => 2) },
      connection: rowsOf(next(), (row) => row + 1),
    }));
    return { order, closed: closed === 1, knots, intervals };
  });
}

/** Moving points leaves the bases as they are, so the latest are kept. */
const bases = new Map<string, Basis>();
const MOST_BASES = 32;

function basisOf(space: SplineSpace): Basis {
  const key = spaceParams(space).join();
  const basis = bases.get(key) ?? finish(solveBasis(space));
  bases.delete(key);
  if (bases.set(key, basis).size > MOST_BASES) bases.delete(bases.keys().next().value!);
  return basis;
}

export const generalized: PatchKind = {
  name: 'generalized',

  spans(patch) {
    const spaces = generalizedSpaces(patch);
    const [columns, side] = [pointCountOf(spaces[0]), sideFor(spaces.map(({ order }) => order))];
    const [u, v] = spaces.map((space) => {
      const { spans, breaks } = basisOf(space);
      return {
        tables: spans.map((span) => seriesTable(span, side)),
        breaks: breaks.map((x) => (x - breaks[0]) / (breaks[spans.length] - breaks[0])),
        creases: spans.map(({ interval }, s) => s > 0 && multiplicityAt(space, interval) >= space.order - 1),
      };
    });
    return {
      breaks: [u.breaks, v.breaks],
      creases: [u.creases, v.creases],
      program: generalizedProgram(side),
      records: v.tables.flatMap((down) =>
        u.tables.map((across) => generalizedRecord(patch.points, columns, across, down, side)),
      ),
    };
  },

  mirror(patch) {
    const [u, v] = generalizedSpaces(patch);
    const columns = pointCountOf(u);
    const points = patch.points.map((_, at) => {
      const column = Math.floor(at / 3) % columns;
      return patch.points[at + 3 * (reversedPoint(u, column) - column)];
    });
    return generalizedPatch([reverseSpace(u), v], points);
  },

  addStencils(patch, sources, stencils, write) {
    const spaces = generalizedSpaces(patch);
    const [columns, side] = [pointCountOf(spaces[0]), sideFor(spaces.map(({ order }) => order))];
    const [spansU, spansV] = spaces.map((space) => basisOf(space).spans);
    spansV.forEach(({ points: down }, t) =>
      spansU.forEach(({ points: across }, s) => {
        const [span, origin] = [t * spansU.length + s, sources[middleOf(down) * columns + middleOf(across)]];
        write(span, 0, stencils.begin(origin).end());
        across.forEach((column, i) =>
          down.forEach((row, j) => {
            stencils.begin(origin, 0).add(sources[row * columns + column], 1);
            write(span, netSlot(side, i, j), stencils.end());
          }),
        );
      }),
    );
  },
};
