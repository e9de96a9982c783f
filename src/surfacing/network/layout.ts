// How a region is divided into patches. A layout holds only choices, so it can be applied again when points move.
import { add, DEGREE, scale, ZERO, type Vec3 } from '../../math/vec3.js';
import { patchNormal } from '../../patches/evaluate.js';
import type { Patch } from '../../patches/kind.js';
import type { NbgStyle } from '../../patches/nbg.js';
import { concaveCuts, placeBetween, thinTriangleCut } from './cuts.js';
import { fillGregory } from './fill-gregory.js';
import { fillNbg, quadOf, type Quad } from './fill-nbg.js';
import { qualityOf } from './quality.js';
import {
  cutRegion,
  lengthOf,
  regionNormal,
  starRegion,
  vertexAt,
  withVertices,
  type Place,
  type Region,
} from './region.js';

export type Layout = { jacobian: number } & (
  { by: 'gregory' } | { by: 'nbg'; quad: Quad } | { by: 'cut' | 'star' | 'vertices'; places: Place[]; parts: Layout[] }
);

/** A vertex that turns less is too blunt to be a corner. */
const LEAST_TURN = 12 * DEGREE;
/** Jacobians: one that is good enough for distortion to decide, and one so near a fold that cutting is tried. */
const [GOOD, POOR] = [0.3, 0.03];
/** One patch squeezed through a waist looks pinched well before it folds. */
const PINCHED = 0.1;
const [MOST_CORNERS, MOST_TRIED, DEEPEST] = [10, 24, 3];
const PLAIN: NbgStyle = { form: 'E' };

function partsOf(
  region: Region,
  by: 'cut' | 'star' | 'vertices',
  places: Place[],
  lift?: (normal: Vec3) => Vec3,
): Region[] {
  if (by === 'vertices') return [withVertices(region, places)];
  return by === 'cut' ? cutRegion(region, places[0], places[1]) : starRegion(region, places, lift);
}

function divided(
  region: Region,
  by: 'cut' | 'star' | 'vertices',
  places: Place[],
  layOut: (part: Region) => Layout,
): Layout {
  const parts = partsOf(region, by, places).map(layOut);
  return { by, places, parts, jacobian: Math.min(...parts.map(({ jacobian }) => jacobian)) };
}

/** Tries each way in turn, until one is clear of folds. */
function bestOf(first: Layout, others: () => (() => Layout)[], enough = POOR): Layout {
  let best = first;
  for (const attempt of first.jacobian < enough ? others() : []) {
    const next = best.jacobian < enough ? attempt() : best;
    if (next.jacobian > best.jacobian) best = next;
  }
  return best;
}

function subsetsOf<T>(items: T[], size: number): T[][] {
  return size === 0
    ? [[]]
    : items.flatMap((item, i) => subsetsOf(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
}

/** Of the choices of corners that are clear of folds, the least distorted; failing that, the one furthest from a fold. */
export function chooseQuad(region: Region, choices: number[][]): Layout {
  const [normal, lengths] = [regionNormal(region), region.map(lengthOf)];
  const tried = choices
    .map((corners) => quadOf(region, corners, lengths))
    .map((quad) => ({ quad, ...qualityOf(fillNbg(region, quad, ZERO, PLAIN), normal) }));
  const merit = ({ jacobian, distortion }: (typeof tried)[number]): number =>
    jacobian >= GOOD ? GOOD + 1 / (1 + distortion) : jacobian;
  return { by: 'nbg', ...tried.reduce((best, next) => (merit(next) > merit(best) ? next : best)) };
}

export function layOutNbg(region: Region, depth = 0): Layout {
  const vertices = region.map((_, i) => vertexAt(region, i));
  const sharpestFirst = [...region.keys()].sort((a, b) => vertices[b].turn - vertices[a].turn);
  const rising = (indices: number[]): number[] => indices.sort((a, b) => a - b);
  const corners = rising(
    sharpestFirst.filter((i) => vertices[i].isFlat && vertices[i].turn > LEAST_TURN).slice(0, MOST_CORNERS),
  );
  const deeper = (part: Region): Layout => layOutNbg(part, depth + 1);
  const middles = (): Place[] =>
    corners.map((corner, k) => placeBetween(region, corner, corners[(k + 1) % corners.length], 0.5));
  const cuts = (): (() => Layout)[] =>
    depth < DEEPEST ? concaveCuts(region).map((cut) => () => divided(region, 'cut', cut, deeper)) : [];

  if (corners.length >= 4) {
    const sharpness = (choice: number[]): number => choice.reduce((total, i) => total + vertices[i].turn, 0);
    const choices = subsetsOf(corners, 4).sort((a, b) => sharpness(b) - sharpness(a));
    const star = (): Layout => divided(region, 'star', middles(), (part) => layOutNbg(part, DEEPEST));
    const whole = chooseQuad(region, choices.slice(0, depth === 0 ? MOST_TRIED : 5));
    return bestOf(bestOf(whole, cuts, depth === 0 ? PINCHED : POOR), () => (depth < 2 ? [star] : []));
  }
  if (depth > DEEPEST) {
    // Nothing here is a corner, so the patch gets blunt ones.
    if (region.length >= 4) return chooseQuad(region, [rising(sharpestFirst.slice(0, 4))]);
    return divided(
      region,
      'vertices',
      [...region.keys()].flatMap((i) => [i, i + 0.5]),
      deeper,
    );
  }
  if (corners.length === 3) {
    const thin =
      region.length === 3 && depth === 0 ? thinTriangleCut(region, (a, b) => cutRegion(region, a, b)[0]) : undefined;
    return bestOf(divided(region, thin ? 'cut' : 'star', thin ?? middles(), deeper), cuts);
  }
  const start = corners[0] ?? 0;
  return divided(
    region,
    'cut',
    corners.length === 2 ? middles() : [start, placeBetween(region, start, start, 0.5)],
    deeper,
  );
}

/** Every vertex is a corner: a quad is one patch, and another polygon a star, unless it is thin or concave. */
export function layOutGregory(region: Region, depth = 0): Layout {
  const deeper = (part: Region): Layout => layOutGregory(part, depth + 1);
  const whole = (quad: Region): Layout => ({
    by: 'gregory',
    jacobian: qualityOf(fillGregory(quad, ZERO), regionNormal(quad)).jacobian,
  });
  if (region.length < 3) return divided(region, 'cut', region.length === 2 ? [0.5, 1.5] : [0, 0.5], deeper);
  const thin =
    region.length === 3 && depth === 0 ? thinTriangleCut(region, (a, b) => cutRegion(region, a, b)[0]) : undefined;
  if (thin) return divided(region, 'cut', thin, deeper);
  const plain =
    region.length === 4
      ? whole(region)
      : divided(
          region,
          'star',
          region.map((_, i) => i + 0.5),
          whole,
        );
  return bestOf(plain, () =>
    depth < DEEPEST ? concaveCuts(region).map((cut) => () => divided(region, 'cut', cut, deeper)) : [],
  );
}

/** Whether a layout has one centre that can be moved. */
export const hasCentre = ({ by }: Layout): boolean => by === 'nbg' || by === 'star';

/** The patches of a layout. `centre` moves its centre along the normal there, or by a vector. */
export function applyLayout(
  layout: Layout,
  region: Region,
  origin: Vec3,
  style: NbgStyle,
  centre?: number | Vec3,
): Patch[] {
  const lift = (normal: Vec3): Vec3 => (typeof centre === 'number' ? scale(normal, centre) : add(ZERO, centre ?? ZERO));
  if (layout.by === 'gregory') return [fillGregory(region, origin)];
  if (layout.by !== 'nbg')
    return partsOf(region, layout.by, layout.places, lift).flatMap((part, i) =>
      applyLayout(layout.parts[i], part, origin, style),
    );
  const patch = fillNbg(region, layout.quad, origin, style);
  return [
    centre === undefined
      ? patch
      : fillNbg(region, layout.quad, origin, { ...style, lift: lift(patchNormal(patch.kind.spans(patch), 0.5, 0.5)) }),
  ];
}
