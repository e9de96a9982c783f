// A network's loops as CAD faces, each on its cover.
import { checkRange, PatchloomError, rounded } from '../../errors.js';
import { IDENTITY } from '../../math/affine.js';
import { cubicKnots } from '../../math/cubic-basis.js';
import { DEGREE, type Vec3 } from '../../math/vec3.js';
import { attemptFace, type Brep, type BrepOptions } from '../../model/brep.js';
import type { Source } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import type { NurbsSurface } from '../../patches/nurbs.js';
import type { Steps } from '../../steps.js';
import { loopsOf, type LoopOptions } from '../network/loops.js';
import { regionsOf } from '../network/regions.js';
import { faceReporter, nameLoop, reportNetwork } from '../network/report.js';
import type { Shape } from '../network/shapes.js';
import { boundaryOf } from './boundary.js';
import { fitCover } from './fit.js';
import { rimPoint, rollsOf } from './normals.js';
import { SAFETY, type Fit } from './refine.js';

export interface CoverOptions extends LoopOptions, Pick<BrepOptions, 'strict'> {
  accuracy?: number;
  /** A cover is refined until it meets its smooth neighbours within this angle, in degrees. Default: no limit. */
  maxKink?: number;
}

interface CoveredNetwork {
  brep: Brep;
  source: Omit<Source, 'rebuild'>;
  /** The faces' surfaces for other points, on the same knots. The curves keep their places in (u, v). */
  surfacesAt(moved: Float64Array): NurbsSurface[];
}

/** As shares of the size. */
const DEFAULT_ACCURACY = 1e-4;
const LEAST_ACCURACY = 1e-9;

function surfaceOf({ breaks }: Fit, points: Float64Array, origin: Vec3): NurbsSurface {
  return { degree: [3, 3], knots: breaks.map(cubicKnots), points: points.map((x, at) => x + origin[at % 3]) };
}

export function* coverFaces(network: Network, options: CoverOptions, warnings: string[]): Steps<CoveredNetwork> {
  const { maxKink } = options;
  if (maxKink !== undefined) checkRange('maxKink', maxKink, 1e-3, 180);
  const { graph, size, origin, shapes, shapesAt, choiceFor, source, ...found } = loopsOf(network, options, warnings);
  const loops = found.loops.map((loop) => longestFirst(loop, shapes));
  const regions = regionsOf(loops, graph, shapes);
  reportNetwork(network, graph, found.loops, regionsOf(found.loops, graph, shapes), warnings);

  const accuracy = Math.max(options.accuracy ?? DEFAULT_ACCURACY * size, LEAST_ACCURACY * size);
  // Two neighbours aim for the same normals, and each may miss them by half.
  const limits = { distance: accuracy, angle: maxKink && (maxKink * DEGREE) / 2 };
  const rolls = rollsOf(loops, regions);
  const labels = found.loops.map((loop) => `the face ${nameLoop(graph, loop)}`);
  const fits: (Fit | undefined)[] = [];
  for (const [face, region] of regions.entries()) {
    yield { done: face / loops.length, step: 'covering faces' };
    const rim = region.map((piece, i) => ({
      breaks: piece.curve.breaks,
      at: (t: number) => rimPoint(piece, t, rolls[face][i]),
      isFree: rolls[face][i] === undefined,
    }));
    const strict = options.strict || loops.length === 1;
    fits.push(attemptFace(labels[face], { strict }, warnings, () => fitCover(rim, limits)));
  }
  const covers = fits.flatMap((fit, face) => (fit ? { fit, face } : []));
  if (covers.length === 0) throw new PatchloomError('bad-geometry', warnings[warnings.length - 1]);

  const say = faceReporter(graph, found.loops, warnings);
  const [gap, kink] = (['distance', 'angle'] as const).map((name) =>
    covers.reduce((most, { fit }) => Math.max(most, fit.reached[name]), 0),
  );

  say(
    (face) => (fits[face]?.reached.distance ?? 0) > accuracy,
    (count) =>
      `the cover misses its curves by up to ${rounded(gap, 2)}, more than the accuracy of ${rounded(accuracy, 2)}, on ${count}`,
  );
  say(
    (face) => (fits[face]?.reached.angle ?? 0) > (limits.angle ?? Infinity),
    (count) =>
      `the cover may be kinked by up to ${rounded((2 * kink) / DEGREE, 2)}°, more than ${maxKink}°, round ${count}`,
  );
  say(
    (face) =>
      (['corners', 'centre', 'surface'] as const).some((key) => choiceFor(found.loops[face])[key] !== undefined),
    (count) => `a cover has no corners, centre or kind to choose, so those were ignored for ${count}`,
  );

  const { vertices, edges, faceLoops } = boundaryOf(
    covers.map(({ face }) => loops[face]),
    graph,
    shapes,
    origin,
  );
  const faces = covers.map(({ fit, face }, i) => ({
    label: labels[face],
    body: 0,
    surface: { type: 'nurbs' as const, ...surfaceOf(fit, fit.points, origin) },
    isReversed: false,
    loops: [faceLoops[i]],
  }));
  const { group, materialLibraries } = network;
  const part = {
    name: group.name,
    placements: [{ name: group.name, map: IDENTITY }],
    bodies: [group],
    vertices,
    edges,
    faces,
  };
  return {
    brep: { parts: [part], tolerance: Math.max(gap / SAFETY, LEAST_ACCURACY * size), materialLibraries },
    source,
    surfacesAt(moved) {
      const now = shapesAt(moved);
      const own = regionsOf(loops, graph, now.shapes);
      return covers.map(({ fit, face }) =>
        surfaceOf(
          fit,
          fit.solve(({ side, t }) => rimPoint(own[face][side], t, rolls[face][side])),
          now.origin,
        ),
      );
    },
  };
}

/** The longest side sets the axes, so that a thin face lies along one. */
function longestFirst(loop: number[], shapes: Shape[]): number[] {
  const first = loop.reduce((best, step, i) => (shapes[step].length > 1.01 * shapes[loop[best]].length ? i : best), 0);
  return [...loop.slice(first), ...loop.slice(0, first)];
}
