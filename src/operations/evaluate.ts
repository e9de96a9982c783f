import { checkRange, checkWhole, PatchloomError, within } from '../errors.js';
import { setPoint } from '../math/vec3.js';
import { assemblyOf, type Instance } from '../model/assembly.js';
import { checkModel, type Model } from '../model/model.js';
import { locate } from '../patches/evaluate.js';
import { scaleJet } from '../patches/jets.js';
import { newJet } from '../patches/kind.js';
import { spanCurvatures, spanNormal } from '../patches/normal.js';
import { outwards, placeSpan } from './placed-span.js';

/** The surface at each of some queries, as packed xyz unless it says otherwise. Derivatives are by the patch's u and v. */
export interface Samples {
  positions: Float64Array;
  normals: Float64Array;
  du: Float64Array;
  dv: Float64Array;
  duu: Float64Array;
  duv: Float64Array;
  dvv: Float64Array;
  /** Two for each query, the greater first. They are positive where the surface bends away from its normal, as a sphere does. */
  principal: Float64Array;
  /** One for each query. */
  gaussian: Float64Array;
  mean: Float64Array;
}

export function newSamples(count: number): Samples {
  const [positions, normals, du, dv, duu, duv, dvv, principal, gaussian, mean] = [3, 3, 3, 3, 3, 3, 3, 2, 1, 1].map(
    (width) => new Float64Array(width * count),
  );
  return { positions, normals, du, dv, duu, duv, dvv, principal, gaussian, mean };
}

/** Returns how many queries there are. */
export function checkQueries(model: Model, queries: ArrayLike<number>): number {
  if (queries?.length % 3 !== 0)
    throw new PatchloomError('bad-option', 'the queries must be packed triples of patch, u and v');
  let at = 0;
  within(
    () => `query ${at / 3}`,
    () => {
      for (; at < queries.length; at += 3) {
        checkWhole('the patch', queries[at], 0, model.patchCount - 1);
        checkRange('u', queries[at + 1], 0, 1);
        checkRange('v', queries[at + 2], 0, 1);
      }
    },
  );
  return queries.length / 3;
}

/**
 * Evaluates packed triples of patch, u and v in f64. Every patch runs from 0 to 1 each way, whatever its knots.
 * The patches of an assembly are in their parts' own coordinates. With `placement`, an index into the placements of each
 * query's part, they are where that puts them in the model.
 * With `limit`, a Catmull-Clark model gives its exact limit surface, without caps or blends. That is far slower.
 *
 * @example
 * const { positions, normals, mean } = evaluate(model, [0, 0.5, 0.5]);
 */
export function evaluate(
  model: Model,
  queries: ArrayLike<number>,
  { limit = false, placement }: { limit?: boolean; placement?: number } = {},
): Samples {
  checkModel(model);
  const samples = newSamples(checkQueries(model, queries));
  const terms = [samples.positions, samples.du, samples.dv, samples.duu, samples.duv, samples.dvv];
  const jet = newJet();
  const find =
    limit && model.source.subdivision
      ? model.source.subdivision.limit(model.source.points)
      : (patch: number, u: number, v: number) => locate(model.spans(patch), u, v);
  for (let index = 0; 3 * index < queries.length; index++) {
    const found = find(queries[3 * index], queries[3 * index + 1], queries[3 * index + 2]);
    const instance = placement === undefined ? undefined : instanceOf(model, queries[3 * index], placement);
    const { s, t, width, height } = found;
    const { program, record } = instance ? placeSpan(instance, found.program, found.record) : found;
    program.evaluate(record, s, t, jet);
    setPoint(samples.normals, index, outwards(spanNormal(program, record, s, t, jet), instance));
    const curvatures = spanCurvatures(program, record, s, t, jet);
    const [greater, lesser] = instance?.isMirrored ? [-curvatures[1], -curvatures[0]] : curvatures;
    samples.principal.set([greater, lesser], 2 * index);
    samples.gaussian[index] = greater * lesser;
    samples.mean[index] = (greater + lesser) / 2;
    scaleJet(jet, 1 / width, 1 / height);
    for (let k = 0; k < 18; k++) terms[Math.floor(k / 3)][3 * index + (k % 3)] = jet[k] + (k < 3 ? record[k] : 0);
  }
  return samples;
}

function instanceOf({ structure }: Model, patch: number, placement: number): Instance | undefined {
  const assembly = assemblyOf(structure);
  const instances = assembly?.parts[assembly.partOf(patch)].instances;
  checkWhole(`the placement of patch ${patch}`, placement, 0, (instances?.length ?? 1) - 1);
  return instances?.[placement];
}
