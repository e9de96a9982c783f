// What the C2 blend needs of one valence: the characteristic map, and the least-squares fit of its polynomial. Both come
// from subdividing a small cage of that valence with the rules that real cages get.
import { bucketsOf } from '../../math/buckets.js';
import { solveDense } from '../../math/dense.js';
import { Stencils } from '../../math/stencils.js';
import { characteristicJets, MONOMIALS } from '../../patches/blend.js';
import { applyNet, type Net } from '../../patches/linear-map.js';
import { eigenvalue, limitPoint } from './caps.js';
import { levelOf, type Level } from './level.js';
import { refine } from './refine.js';
import { RegularNets } from './regular.js';

interface Characteristic {
  /** For each coefficient of the polynomial, the weights of the points of the two-ring. */
  fit: Float64Array[];
  /** The constants of a blend in one sector. A face whose u runs along the sector's second edge has it transposed. */
  constants(sector: number, isTransposed: boolean, fits: number): Float64Array;
}

/** The places at which the fit is made, in eighths of a sector. */
const SAMPLES = [4, 3, 3, 2].flatMap((count, j) => Array.from({ length: count }, (_, i) => [i + 1, j]));

/** A vertex's point, then for each sector the grid points (1, 0), (1, 1), (2, 0), (2, 1), (2, 2) and (1, 2). */
export function twoRing(level: Level, vertex: number): number[] {
  const { origin, next, twin, point } = level;
  const sector = (edge: number): number[] => {
    const [along, across] = [next[twin[next[edge]]], twin[next[next[edge]]]];
    const far = twin[next[next[along]]];
    return [next[edge], next[next[edge]], next[along], next[next[along]], next[next[far]], next[next[across]]];
  };
  return [
    vertex,
    ...level
      .star(vertex)
      .edges.flatMap(sector)
      .map((edge) => origin[edge]),
  ].map((own) => point[own]);
}

/** The two-ring of a vertex of valence n, whose points are numbered as `twoRing` lists them. The vertex is number 0. */
function ringCage(n: number): Level {
  const GRID = [
    [-1, 0, 2],
    [6, 1, 3],
    [8, 5, 4],
  ];
  const at = (k: number, i: number, j: number): number => (i + j === 0 ? 0 : 1 + ((6 * k + GRID[j][i]) % (6 * n)));
  const origins = Array.from({ length: 4 * n }, (_, face) => {
    const [k, i, j] = [face >> 2, face & 1, (face >> 1) & 1];
    return [at(k, i, j), at(k, i + 1, j), at(k, i + 1, j + 1), at(k, i, j + 1)];
  }).flat();
  const next = origins.map((_, edge) => (edge & ~3) + ((edge + 1) & 3));
  const edgeFrom = new Map(origins.map((from, edge) => [`${from} ${origins[next[edge]]}`, edge]));
  const twin = origins.map((from, edge) => edgeFrom.get(`${origins[next[edge]]} ${from}`) ?? -1);
  const loops = bucketsOf(next.length, 4 * n, (edge) => edge >> 2);
  return levelOf(
    { next, twin },
    loops,
    { chaikin: false, smoothTriangles: false },
    (edge) => origins[edge],
    () => 0,
  );
}

function build(n: number): Characteristic {
  const [lambda, stencils, regular] = [
    eigenvalue(n),
    new Stencils(new Float64Array(3 * (6 * n + 1))),
    new RegularNets(),
  ];
  let level = ringCage(n);
  const limit = limitPoint(level, 0, stencils);
  // For each of three levels and each sector, the nets of the cells (1, 0), (0, 1) and (1, 1).
  const rings: Net[][][] = [];
  let [edges, nextRing]: number[][] = [level.star(0).edges];
  for (let depth = 0; depth < 3; depth++) {
    const { level: finer, childAt } = refine(
      level,
      edges.map((edge) => level.face[edge]),
      stencils,
    );
    rings.push(edges.map((edge) => [1, 3, 2].map((k) => regular.of(finer, childAt[edge + k])[0].net)));
    [level, edges] = [finer, edges.map((edge) => 4 * childAt[edge])];
    nextRing ??= twoRing(level, level.origin[edges[0]]);
  }

  const turn = (k: number, s: number, t: number): number[] => {
    const [c, d] = [Math.cos((2 * Math.PI * k) / n), Math.sin((2 * Math.PI * k) / n)];
    return [c * s - d * t, d * s + c * t];
  };
  // The power method, on a start that has the sectors' symmetry, which each step restores.
  const [second, sectorPoints] = [
    turn(1, 1, 0),
    [
      [1, 0],
      [1, 1],
      [2, 0],
      [2, 1],
      [2, 2],
      [1, 2],
    ],
  ];
  let sector = sectorPoints.map(([i, j]) => [i + j * second[0], j * second[1]]);
  const planar = (): Float64Array =>
    stencils.apply(
      Float64Array.from([0, 0, 0, ...edges.flatMap((_, k) => sector.flatMap(([s, t]) => [...turn(k, s, t), 0]))]),
    );
  for (let step = 0; step < 60; step++) {
    const xyz = planar();
    const [s, t] = xyz.subarray(3 * nextRing[1]);
    const over = 1 / (s * s + t * t);
    sector = sector.map((_, i) => {
      const [x, y] = xyz.subarray(3 * nextRing[1 + i]);
      return [(x * s + y * t) * over, (y * s - x * t) * over];
    });
  }
  const bezier = new Float64Array(3 * 48);
  rings[0][0].forEach((net, cell) => applyNet(net, planar(), bezier, 48 * cell));
  const nets = bezier.filter((_, at) => at % 3 < 2).map((x) => x / bezier[9]);
  const inner = lambda ** 2 * Math.hypot(nets[94], nets[95]);

  const terms = MONOMIALS.slice(0, n === 3 ? 5 : 9);
  const samples = edges.flatMap((_, k) =>
    SAMPLES.map(([i, j]) => {
      const [[s], [t]] = characteristicJets(nets, lambda, i / 8, j / 8);
      const [x, y] = turn(k, s, t);
      const depth = Math.max(i, j) >= 2 ? 1 : 2;
      const [u, v] = [i, j].map((eighths) => eighths / 2 ** (2 - depth));
      const [column, row] = [+(u >= 1), +(v >= 1)];
      const net = rings[depth][k][column + 2 * row - 1];
      return { values: terms.map(([p, q]) => x ** p * y ** q), net, u: u - column, v: v - row };
    }),
  );
  const normal = terms.map((_, a) =>
    terms.map((_, b) => samples.reduce((total, { values }) => total + values[a] * values[b], 0)),
  );
  const fit = MONOMIALS.map((_, m) => {
    const shares = new Float64Array(stencils.count);
    const row = solveDense(
      normal,
      terms.map((_, a) => +(a === m)),
    );
    for (const { values, net, u, v } of samples) {
      const share = values.reduce((total, value, a) => total + value * row[a], 0);
      const [alongU, alongV] = [u, v].map(splineWeights);
      net.points.forEach((point, at) => (shares[point] += share * alongU[at & 3] * alongV[at >> 2]));
      shares[limit] -= share;
    }
    return stencils.inputWeights(shares);
  });

  const constants = (k: number, isTransposed: boolean, fits: number): Float64Array => {
    const points = Array.from({ length: 48 }, (_, at) => {
      const from = isTransposed ? 16 * [1, 0, 2][at >> 4] + 4 * (at & 3) + ((at >> 2) & 3) : at;
      return turn(k, nets[2 * from], nets[2 * from + 1]);
    });
    return Float64Array.from([fits, lambda, inner, 0, ...points.flat()]);
  };
  return { fit, constants };
}

const splineWeights = (t: number): number[] =>
  [(1 - t) ** 3, 4 - 6 * t * t + 3 * t ** 3, 4 - 6 * (1 - t) ** 2 + 3 * (1 - t) ** 3, t ** 3].map((x) => x / 6);

const known: Characteristic[] = [];
export const characteristicOf = (valence: number): Characteristic => (known[valence] ??= build(valence));
