import { centre, type Box } from '../math/box.js';
import { add, cross, dot, length, pointAt, sub } from '../math/vec3.js';
import type { Model } from '../model/model.js';
import { DU, DV, newJet, POSITION } from '../patches/kind.js';
import { piecesOf } from '../patches/rect.js';
import { worstFold } from './folds.js';
import { measureJoins, NO_FAULT, worseOf, type Place } from './joins.js';

export interface Report {
  patches: number;
  kinds: Record<string, number>;
  bounds: Box;
  size: number;
  openEdges: number;
  nonManifoldEdges: number;
  creases: number;
  /** The greatest distance between two patches along an edge that they share. */
  worstGap: number;
  /** The greatest angle between their normals in degrees, creases aside. */
  worstKink: number;
  /** The greatest angle between a small facet and the normal at its corner, in degrees. Over 90 the surface folds. */
  worstFold: number;
  places: Record<'gap' | 'kink' | 'fold', Place | null>;
  area: number;
  /** Null for a surface that has open edges. */
  volume: number | null;
  warnings: readonly string[];
}

/** Five-point Gauss-Legendre quadrature on [0, 1]: places and weights. */
const GAUSS = [-1, 1]
  .flatMap((sign) => {
    const [offset, weight] = [
      Math.sqrt(5 + 2 * sign * Math.sqrt(10 / 7)) / 6,
      (322 - 13 * sign * Math.sqrt(70)) / 1800,
    ];
    return [
      [0.5 - offset, weight],
      [0.5 + offset, weight],
    ];
  })
  .concat([[0.5, 64 / 225]]);

export function inspect(model: Model): Report {
  const kinds: Record<string, number> = {};
  for (let patch = 0; patch < model.patchCount; patch++) {
    const { name } = model.patch(patch).kind;
    kinds[name] = (kinds[name] ?? 0) + 1;
  }
  const joins = measureJoins(model);
  const countOf = (isMeant: (join: (typeof joins)[number]) => boolean): number => joins.filter(isMeant).length;
  const gap = joins.map((join) => join.gap).reduce(worseOf, NO_FAULT);
  const kink = joins
    .flatMap((join) => (join.patches === 2 && !join.isCrease ? [join.kink] : []))
    .reduce(worseOf, NO_FAULT);
  const [fold, { area, volume }, openEdges] = [
    worstFold(model),
    integrate(model),
    countOf(({ patches }) => patches === 1),
  ];
  return {
    patches: model.patchCount,
    kinds,
    bounds: model.bounds,
    size: model.size,
    openEdges,
    nonManifoldEdges: countOf(({ patches }) => patches > 2),
    creases: countOf(({ patches, isCrease }) => patches > 1 && isCrease),
    worstGap: gap.value,
    worstKink: kink.value,
    worstFold: fold.value,
    places: { gap: gap.at, kink: kink.at, fold: fold.at },
    area,
    volume: openEdges > 0 ? null : volume,
    warnings: model.warnings,
  };
}

/** The volume is that of the divergence theorem, about the model's centre. */
function integrate(model: Model): { area: number; volume: number } {
  const middle = centre(model.bounds);
  const jet = newJet();
  const total = { area: 0, volume: 0 };
  for (let patch = 0; patch < model.patchCount; patch++) {
    const { program, records } = model.spans(patch);
    const cuts = model.patchCount * records.length > 2000 ? 2 : 6;
    const ruleOver = (from: number, to: number, count = Math.ceil(cuts * (to - from))): number[][] =>
      Array.from({ length: count }, (_, cell) =>
        GAUSS.map(([t, weight]) => [from + ((to - from) * (cell + t)) / count, ((to - from) * weight) / count]),
      ).flat();
    for (const record of records) {
      const offset = sub(pointAt(record, 0), middle);
      for (const { rect } of piecesOf(program, record)) {
        const across = ruleOver(rect[0], rect[2]);
        for (const [v, weightV] of ruleOver(rect[1], rect[3])) {
          for (const [u, weightU] of across) {
            program.evaluate(record, u, v, jet);
            const element = cross(pointAt(jet, DU), pointAt(jet, DV));
            total.area += weightU * weightV * length(element);
            total.volume += (weightU * weightV * dot(element, add(offset, pointAt(jet, POSITION)))) / 3;
          }
        }
      }
    }
  }
  return total;
}
