import { within } from '../../errors.js';
import { checkKnots } from '../../math/bspline.js';
import { pointAt, type Vec3 } from '../../math/vec3.js';
import { gridLines } from '../../model/loose-patches.js';
import { bezierPatch } from '../../patches/bezier.js';
import { gregoryPatch } from '../../patches/gregory.js';
import { nbgParts, nbgPatch, type NbgSide } from '../../patches/nbg.js';
import { checkUntorn, nurbsPatch, nurbsSurface } from '../../patches/nurbs.js';
import { TRIM_SIZE, trimmedPatch } from '../../patches/trimmed.js';
import { checkSpans } from '../limits.js';
import { asBreaks, asDegree, asWeights, readDegrees, readNet, writeNet, type Codec } from './codec.js';
import { GENERALIZED_CODECS } from './kinds/generalized.js';
import { LOCAL_CODECS } from './kinds/local.js';
import { MINIMUM_NORM_CODECS } from './kinds/minimum-norm.js';
import { TENSION_CODECS } from './kinds/tension.js';
import { asFields, asList, asNumbers, asOneOf, asPoints, chunks, field, optionalField } from './values.js';

function readRibbon(value: unknown): NbgSide {
  const fields = asFields(value);
  const degree = field(fields, 'degree', asDegree);
  const breaks = field(fields, 'breaks', asBreaks);
  const count = (breaks.length - 1) * (degree + 1);
  const [points, inner] = ['points', 'inner'].map((name): Vec3[] => {
    const xyz = field(fields, name, (list) => asPoints(list, count));
    return Array.from({ length: count }, (_, i) => pointAt(xyz, i));
  });
  const weights = field(fields, 'weights', (list) => asWeights(list, count));
  return {
    degree,
    breaks,
    points,
    inner,
    weights,
    crossWeights: field(fields, 'crossWeights', (list) => asNumbers(list, count)),
  };
}

const TRIM_CURVES = ['bottom', 'top', 'left', 'right'];

export const CODECS: Record<string, Codec> = {
  ...MINIMUM_NORM_CODECS,
  ...LOCAL_CODECS,
  ...TENSION_CODECS,
  ...GENERALIZED_CODECS,
  bezier: {
    read(fields) {
      const degree = readDegrees(fields);
      const { points, weights, lines } = readNet(fields, degree[0] + 1, degree[1] + 1);
      return { patch: bezierPatch(degree, points, weights), lines };
    },
    write: ({ points, params }) => ({ degree: [params[0], params[1]], ...writeNet(points, params.subarray(2)) }),
  },

  nurbs: {
    read(fields) {
      const degree = readDegrees(fields);
      const knots = field(fields, 'knots', (value) => asList(value, asNumbers, 2));
      knots.forEach((list, axis) => within(`the knots in ${'uv'[axis]}`, () => checkKnots(degree[axis], list)));
      checkSpans({ degree, knots });
      const { points, weights, lines } = readNet(
        fields,
        knots[0].length - degree[0] - 1,
        knots[1].length - degree[1] - 1,
      );
      const patch = nurbsPatch({ degree, knots, points, weights });
      checkUntorn(patch);
      return { patch, lines };
    },
    write(patch) {
      const { degree, knots, points, weights } = nurbsSurface(patch);
      return { degree, knots: [Array.from(knots[0]), Array.from(knots[1])], ...writeNet(points, weights) };
    },
  },

  trimmed: {
    read(fields) {
      const degree = readDegrees(fields);
      const { points, weights = new Array(points.length / 3).fill(1) } = readNet(fields, degree[0] + 1, degree[1] + 1);
      const readQuintic = (list: unknown): number[] => asList(list, (pair) => asNumbers(pair, 2), 6).flat();
      const trim = TRIM_CURVES.flatMap((name) => field(fields, name, readQuintic));
      return { patch: trimmedPatch(degree, Float64Array.from(points), weights, trim), lines: [] };
    },
    write({ points, params }) {
      const curves = chunks(params.subarray(2, 2 + TRIM_SIZE), 12);
      return {
        degree: [params[0], params[1]],
        ...writeNet(points, params.subarray(2 + TRIM_SIZE)),
        ...Object.fromEntries(TRIM_CURVES.map((name, i) => [name, chunks(curves[i], 2)])),
      };
    },
  },

  gregory: {
    read(fields) {
      const points = [
        ...field(fields, 'points', (value) => asPoints(value, 16)),
        ...field(fields, 'twins', (value) => asPoints(value, 4)),
      ];
      const rim = [0, 1, 2, 3, 7, 11, 15, 14, 13, 12, 8, 4].flatMap((point, i, loop) => [point, loop[(i + 1) % 12]]);
      return {
        patch: gregoryPatch(Float64Array.from(points)),
        lines: [...rim, 1, 5, 2, 6, 13, 9, 14, 10, 4, 16, 7, 17, 8, 18, 11, 19],
      };
    },
    write: ({ points }) => ({ points: chunks(points.subarray(0, 48), 3), twins: chunks(points.subarray(48), 3) }),
  },

  nbg: {
    read(fields) {
      const ribbons = field(fields, 'ribbons', (value) => asList(value, readRibbon, 4, 'ribbon'));
      let first = 0;
      const lines = ribbons.flatMap(({ points }) => {
        const start = first;
        first += 2 * points.length;
        return gridLines(points.length, 2).map((point) => start + point);
      });
      const form = field(fields, 'form', (value) => asOneOf(value, ['E', 'H'] as const));
      const patch = nbgPatch(ribbons, { form, wedges: fields.wedges !== false });
      patch.points.set(
        optionalField(fields, 'lifted', (value) => asNumbers(value, 3)) ?? ribbons[0].points[0],
        patch.points.length - 3,
      );
      return { patch, lines };
    },
    write(patch) {
      const { sides, form, wedges, lift } = nbgParts(patch);
      return {
        form,
        wedges: wedges ? undefined : false,
        ribbons: sides,
        lifted: lift.some(Boolean) ? [...patch.points.slice(-3)] : undefined,
      };
    },
  },
};
