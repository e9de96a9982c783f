import { splineClassOf, type LocalSplineOptions } from '../../curves/local.js';
import { counted, PatchloomError } from '../../errors.js';
import { elevate, type Polynomial } from '../../math/bernstein.js';
import { curvatureVector, distance, length, type Vec3 } from '../../math/vec3.js';
import { Model } from '../../model/model.js';
import { nameCurves, type Network } from '../../model/network.js';
import type { Patch } from '../../patches/kind.js';
import type { Steps } from '../../steps.js';
import { modelOf } from '../network/assemble.js';
import { startOf } from '../network/graph.js';
import { loopsOf, type LoopOptions } from '../network/loops.js';
import { regionsOf } from '../network/regions.js';
import { faceReporter, nameLoop, reportNetwork } from '../network/report.js';
import type { Shape } from '../network/shapes.js';
import { chainsOf } from './chains.js';
import { asPolynomial, fitByLength, FITTED_DEGREE } from './edge-curves.js';
import { fillRims } from './fill.js';
import { foldOf } from './folds.js';
import { gordonPatches, latticeOf, type Lattice } from './gordon.js';
import { bendsOf, CURVATURE_JUMP } from './network-bends.js';
import { endOf, handleOf, vectorsOf } from './ribbon.js';

/** A network's chains as polynomials, and how far each strays from its curves. */
interface Drawn {
  curves: Polynomial[];
  errors: number[];
  intervals: number[];
}

/**
 * Fills a network of curves, each face from the curves near it (Antonelli 2015): by the local Gordon form if the curves
 * make a grid, and otherwise with Coons-Gregory patches.
 */
export function* localNetworkSurface(
  network: Network,
  surface: 'local-g1' | 'local-g2',
  options: LocalSplineOptions & LoopOptions & { accuracy?: number },
  warnings: string[],
): Steps<Model> {
  const style = splineClassOf(surface === 'local-g1' ? 1 : 2, options);
  const found = loopsOf(network, options, warnings);
  const { graph, loops, size, origin, shapes, shapesAt, source } = found;
  const { chains, faces } = chainsOf(found);
  const thin = faces.findIndex((face) => face.length < 3);
  if (thin >= 0)
    throw new PatchloomError(
      'unsupported',
      `the face ${nameLoop(graph, loops[thin])} has fewer than three corners; add a curve across it, or use the nbg surface`,
    );
  reportNetwork(network, graph, loops, regionsOf(loops, graph, shapes), warnings);

  // The degrees are settled once, since they must not change when points move.
  const degrees = chains.map(([step, ...more]) => {
    const { spans } = shapes[step].curve;
    const isPlain = more.length === 0 && spans.length === 1 && asPolynomial(shapes[step].curve);
    return isPlain ? Math.max(spans[0].length - 1, 2 * style.order + 1) : FITTED_DEGREE;
  });
  const draw = (drawn: Drawn, own: Shape[], chain: number): void => {
    const splines = chains[chain].map((step) => own[step].curve);
    const exact =
      degrees[chain] < FITTED_DEGREE ? splines[0].spans[0] : splines.length === 1 && asPolynomial(splines[0]);
    const { curve, error } = exact ? { curve: vectorsOf(exact), error: 0 } : fitByLength(splines);
    const raised = elevate(curve, degrees[chain]);
    const chord = distance(endOf(curve, 0), endOf(curve, 1)) || length(handleOf(raised, 0)[0]);
    for (const way of [raised, raised.toReversed()]) {
      drawn.curves.push(way);
      drawn.errors.push(error);
      drawn.intervals.push(chord ** (options.knotPower ?? 0.5));
    }
  };
  const drawn: Drawn = { curves: [], errors: [], intervals: [] };
  for (let chain = 0; chain < chains.length; chain += 2) {
    if (chain % 32 === 0) yield { done: chain / chains.length, step: 'fitting curves' };
    draw(drawn, shapes, chain);
  }

  const fill = ({ curves, intervals }: Drawn, own: Shape[], lattice?: Lattice): Patch[][] => {
    if (lattice) return gordonPatches(lattice, curves, intervals, style).map((patch) => [patch]);
    const { bends } = bendsOf(graph, own, chains, faces, curves);
    return faces.map((face, f) =>
      fillRims(
        face.map((chain, i) => ({ curve: curves[chain], bends: bends[f][i], interval: intervals[chain] })),
        style.order,
      ),
    );
  };
  const attempt = function* (lattice?: Lattice): Steps<{ lattice?: Lattice; filled: Patch[][]; folded: Set<number> }> {
    const [filled, folded] = [fill(drawn, shapes, lattice), new Set<number>()];
    for (const [face, patches] of filled.entries()) {
      if (face % 32 === 0) yield { done: face / faces.length, step: 'looking for folds' };
      if (foldOf(patches) > 0) folded.add(face);
    }
    return { lattice, filled, folded };
  };
  let best = yield* attempt(latticeOf(faces, (chain) => startOf(graph, chains[chain][0]), drawn.curves));
  if (best.lattice && best.folded.size > 0) {
    const other = yield* attempt();
    if (other.folded.size < best.folded.size) best = other;
  }
  const { lattice, filled, folded } = best;

  const say = (meant: number[], words: (count: string) => string): void => {
    const curves = new Set(meant.flatMap((chain) => chains[chain].map((step) => graph.edges[step >> 1].curve)));
    if (curves.size > 0) warnings.push(`${words(counted(curves.size, 'curve'))}: ${nameCurves(network, curves)}`);
  };
  const worst = drawn.errors.reduce((a, b) => Math.max(a, b));
  say(
    [...chains.keys()].filter((chain) => drawn.errors[chain] > (options.accuracy ?? 1e-5 * size)),
    (count) => `the surface passes up to ${worst.toPrecision(2)} from ${count} with too much detail between crossings`,
  );
  if (style.order === 2)
    say(
      lattice ? unevenCurves(lattice, drawn.curves) : [...bendsOf(graph, shapes, chains, faces, drawn.curves).rough],
      (count) => `the surface is only G1 near ${count} whose curvatures disagree where they meet`,
    );
  faceReporter(
    graph,
    loops,
    warnings,
  )(
    (face) => folded.has(face),
    (count) => `the surface folds on ${count}`,
  );

  const rebuild = (points: Float64Array): Patch[] => {
    const [moved, own]: [ReturnType<typeof shapesAt>, Drawn] = [
      shapesAt(points),
      { curves: [], errors: [], intervals: [] },
    ];
    for (let chain = 0; chain < chains.length; chain += 2) draw(own, moved.shapes, chain);
    return placed(fill(own, moved.shapes, lattice), moved.origin);
  };
  return modelOf(network, placed(filled, origin), { ...source, rebuild }, size, warnings);
}

const placed = (faces: Patch[][], origin: Vec3): Patch[] =>
  faces.flat().map((patch) => ({ ...patch, points: patch.points.map((x, at) => x + origin[at % 3]) }));

/** The chains at whose start the curvature of a row or a column jumps. */
function unevenCurves({ opposite }: Lattice, curves: Polynomial[]): number[] {
  const curvatureOf = (chain: number): Vec3 => curvatureVector(...handleOf(curves[chain], 0));
  const jumpAt = (chain: number): number =>
    distance(curvatureOf(chain), curvatureOf(opposite.get(chain)!)) * length(handleOf(curves[chain], 0)[0]);
  return [...opposite.keys()].filter((chain) => jumpAt(chain) > CURVATURE_JUMP);
}
