import { PatchloomError } from '../../../errors.js';
import { hasTwins, triangleIndex, trianglePatch, trianglePointCount } from '../../../patches/triangle.js';
import { asDegree, type Codec } from '../codec.js';
import { asPoints, chunks, field, optionalField } from '../values.js';

function netLines(degree: number): number[] {
  const lines: number[] = [];
  for (let j = 0; j < degree; j++) {
    for (let i = 0; i + j < degree; i++) {
      const [at, above] = [triangleIndex(degree, i, j), triangleIndex(degree, i, j + 1)];
      lines.push(at, at + 1, at + 1, above, above, at);
    }
  }
  return lines;
}

/** From each twin to the side that it belongs to. */
const TWIN_LINES = [15, 5, 16, 3, 17, 13];

export const MINIMUM_NORM_CODECS: Record<string, Codec> = {
  triangle: {
    read(fields) {
      const degree = field(fields, 'degree', asDegree);
      const points = field(fields, 'points', (value) => asPoints(value, trianglePointCount(degree)));
      const twins = optionalField(fields, 'twins', (value) => {
        if (degree === 4) return asPoints(value, 3);
        throw new PatchloomError(
          'bad-geometry',
          `only a triangle of degree 4 has twins, and this has degree ${degree}`,
        );
      });
      if (fields.weights !== undefined) throw new PatchloomError('unsupported', 'a triangle takes no weights');
      return {
        patch: trianglePatch(degree, [...points, ...(twins ?? [])]),
        lines: [...netLines(degree), ...(twins ? TWIN_LINES : [])],
      };
    },
    write(patch) {
      const [degree] = patch.params;
      const points = chunks(patch.points, 3);
      const count = trianglePointCount(degree);
      return { degree, points: points.slice(0, count), twins: hasTwins(patch) ? points.slice(count) : undefined };
    },
  },
};
