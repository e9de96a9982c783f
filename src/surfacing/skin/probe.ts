// Looks at a patch for the two faults that the construction does not rule out: a fold, and a solid that pokes through.
import {
  add,
  addScaled,
  clamp,
  cross,
  distance,
  dot,
  lerp,
  pointAt,
  solve3,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import { DU, DV, newJet, POSITION, type Patch } from '../../patches/kind.js';
import { gaugeOf, type Solid } from './solid.js';

interface Finding {
  /** A place where the patch has turned over. */
  fold?: Vec3;
  /** For each solid, the least gauge of the patch: under 1 where it pokes through. */
  gauges: number[];
}

interface Sample {
  u: number;
  v: number;
  point: Vec3;
  du: Vec3;
  dv: Vec3;
}

type Sampler = (u: number, v: number) => Sample;

const STOPS = [0.01, 0.15, 0.38, 0.62, 0.85, 0.99];
const CELLS = STOPS.flatMap((_, row) => STOPS.map((_, column) => [row, column]));
const NEIGHBOURS = CELLS.map(([i, j]) =>
  CELLS.flatMap(([k, l], at) => (Math.abs(i - k) + Math.abs(j - l) === 1 ? [at] : [])),
);
/** The first step of a search, and the most that the gauge is taken to fall for each unit of step that is left. */
const [STEP, SLOPE] = [0.15, 1.5];
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const jet = newJet();

/** `solids` is the one solid that the patch caps, or the two that it links. */
export function probe(patch: Patch, solids: readonly Solid[]): Finding {
  const { program, records } = patch.kind.spans(patch);
  const sample: Sampler = (u, v) => {
    program.evaluate(records[0], u, v, jet);
    return {
      u,
      v,
      point: add(pointAt(jet, POSITION), pointAt(records[0], 0)),
      du: pointAt(jet, DU),
      dv: pointAt(jet, DV),
    };
  };
  const grid = STOPS.flatMap((v) => STOPS.map((u) => sample(u, v)));
  const [start, end] = [solids[0].rest.centre, solids.at(-1)!.rest.centre];
  const bone = sub(end, start);
  const normals = grid.map(({ du, dv }) => unit(cross(du, dv)));
  // A narrow crotch may overhang a little, and so face the skeleton without a fold.
  const isFolded = ({ point }: Sample, i: number): boolean => {
    const nearest = lerp(start, end, clamp(dot(sub(point, start), bone) / dot(bone, bone) || 0));
    const facing = dot(normals[i], unit(sub(point, nearest)));
    return !(facing > (NEIGHBOURS[i].some((j) => dot(normals[i], normals[j]) < 0) ? 0 : -0.5));
  };
  return { fold: grid.find(isFolded)?.point, gauges: solids.map((solid) => leastGauge(solid, grid, sample)) };
}

/** Where the patch is over each vertex that is near it. A tip may be too small for the grid to see. */
function overVertices({ rest: { centre, radius, directions } }: Solid, grid: Sample[], sample: Sampler): Sample[] {
  return directions.flatMap((direction) => {
    const vertex = addScaled(centre, direction, radius);
    let at = grid.reduce((best, next) => (distance(next.point, vertex) < distance(best.point, vertex) ? next : best));
    for (let round = 0; round < 4; round++) {
      const [du, dv] = solve3(at.du, at.dv, direction, sub(vertex, at.point));
      if (!(Math.max(Math.abs(du), Math.abs(dv)) < 0.4)) return [];
      at = sample(clamp(at.u + du), clamp(at.v + dv));
    }
    // The skin passes through the vertices of a cap.
    return distance(at.point, vertex) < 1e-4 * radius && at.u * (1 - at.u) + at.v * (1 - at.v) < 1e-2 ? [] : [at];
  });
}

function leastGauge(solid: Solid, grid: Sample[], sample: Sampler): number {
  const values = grid.map(({ point }) => gaugeOf(solid, point));
  if (Math.min(...values) > 2) return 2;
  const hollows = grid.filter((_, i) => NEIGHBOURS[i].every((j) => values[j] >= values[i]));
  const descend = ({ u, v, point }: Sample): number => {
    let least = gaugeOf(solid, point);
    // The gauge has a ridge along each edge of the solid, so the search keeps turning its steps.
    for (let [step, tries] = [STEP, 0]; tries < 100 && step > 3e-3 && least < 1 + SLOPE * step; tries++) {
      const next = sample(
        clamp(u + step * Math.cos(tries * GOLDEN_ANGLE)),
        clamp(v + step * Math.sin(tries * GOLDEN_ANGLE)),
      );
      const value = gaugeOf(solid, next.point);
      if (value < least) [least, u, v] = [value, next.u, next.v];
      else step *= 0.87;
    }
    return least;
  };
  return Math.min(...[...hollows, ...overVertices(solid, grid, sample)].map(descend));
}
