import { determinant, mapVector } from '../math/affine.js';
import { centre } from '../math/box.js';
import { GAUSS_5 } from '../math/gauss.js';
import { add, cross, dot, length, pointAt, sub, type Vec3 } from '../math/vec3.js';
import { assemblyOf, type Instance } from '../model/assembly.js';
import type { Model } from '../model/model.js';
import { DU, DV, newJet, POSITION } from '../patches/kind.js';
import { piecesOf } from '../patches/rect.js';

/** By quadrature, with each placement counted. The volume means something only for a closed surface. */
export function areaAndVolume(model: Model): { area: number; volume: number } {
  const total = { area: 0, volume: 0 };
  const parts = assemblyOf(model.structure)?.parts;
  model.partBoxes.forEach((box, part) => {
    const middle = centre(box);
    // A placement that keeps shapes scales all areas alike. Any other needs each element's normal.
    const instances = parts?.[part].instances ?? [];
    const skewed = instances.filter(({ map, stretch }) => Math.abs(determinant(map)) < (1 - 1e-12) * stretch ** 3);
    const sumOf = (list: Instance[], share: (instance: Instance) => number): number =>
      list.reduce((sum, instance) => sum + share(instance), 0);
    const square = ({ stretch }: Instance): number => stretch ** 2;
    const areas = parts ? sumOf(instances, square) - sumOf(skewed, square) : 1;
    const volumes = parts ? sumOf(instances, ({ map }) => Math.abs(determinant(map))) : 1;
    visitElements(model, parts?.[part].patches ?? [0, model.patchCount], middle, (element, position, weight) => {
      total.area += weight * areas * length(element);
      for (const { normalMap, stretch } of skewed)
        total.area += weight * stretch ** 2 * length(mapVector(normalMap, element));
      // By the divergence theorem, about the part's centre.
      total.volume += (weight * volumes * dot(element, position)) / 3;
    });
  });
  return total;
}

/** Gives Su x Sv, the position relative to `middle` and the weight at each point of a quadrature over some patches. */
function visitElements(
  model: Model,
  [first, end]: readonly [number, number],
  middle: Vec3,
  visit: (element: Vec3, position: Vec3, weight: number) => void,
): void {
  const jet = newJet();
  for (let patch = first; patch < end; patch++) {
    const { program, records } = model.spans(patch);
    const cuts = model.patchCount * records.length > 2000 ? 2 : 6;
    const ruleOver = (from: number, to: number, count = Math.ceil(cuts * (to - from))): number[][] =>
      Array.from({ length: count }, (_, cell) =>
        GAUSS_5.map(([t, weight]) => [from + ((to - from) * (cell + t)) / count, ((to - from) * weight) / count]),
      ).flat();
    for (const record of records) {
      const offset = sub(pointAt(record, 0), middle);
      for (const { rect } of piecesOf(program, record)) {
        const across = ruleOver(rect[0], rect[2]);
        for (const [v, weightV] of ruleOver(rect[1], rect[3])) {
          for (const [u, weightU] of across) {
            program.evaluate(record, u, v, jet);
            visit(cross(pointAt(jet, DU), pointAt(jet, DV)), add(offset, pointAt(jet, POSITION)), weightU * weightV);
          }
        }
      }
    }
  }
}
