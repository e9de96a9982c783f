import { checkWhole, PatchloomError } from '../../../errors.js';
import { boxOf, diagonal } from '../../../math/box.js';
import { distance, length, pointAt, scale, sub, type Vec3 } from '../../../math/vec3.js';
import { MOST_RIBBON_DEGREE } from '../../../patches/ribbon-program.js';
import { MOST_SIDES, ribbonPatch, sectorOf, type RibbonSide, type RibbonSpline } from '../../../patches/ribbon.js';
import { asBreaks, asWeights, type Codec } from '../codec.js';
import { asFields, asFlag, asList, asPoints, asVector, field, optionalField } from '../values.js';

const asWhole =
  (least: number, most: number) =>
  (value: unknown): number => {
    checkWhole('it', value, least, most);
    return value;
  };

function readSpline(value: unknown): RibbonSpline {
  const fields = asFields(value);
  const degree = field(fields, 'degree', asWhole(2, MOST_RIBBON_DEGREE));
  const breaks = field(fields, 'breaks', asBreaks);
  const count = (breaks.length - 1) * (degree + 1);
  const xyz = field(fields, 'points', (list) => asPoints(list, count));
  const points = Array.from({ length: count }, (_, i) => pointAt(xyz, i));
  const weights = optionalField(fields, 'weights', (list) => asWeights(list, count)) ?? points.map(() => 1);
  return { degree, breaks, points, weights };
}

function readSide(value: unknown): RibbonSide {
  const fields = asFields(value);
  const both = [field(fields, 'curve', readSpline), field(fields, 'cross', readSpline)] as const;
  const bend = optionalField(fields, 'bend', readSpline);
  return bend ? [...both, bend] : both;
}

/** The derivative with which a curve leaves its start, or its end. */
function leaving({ degree, breaks, points, weights }: RibbonSpline, isEnd: boolean): Vec3 {
  const [own, next, width] = isEnd ? [-1, -2, 1 - breaks.at(-2)!] : [0, 1, breaks[1]];
  return scale(sub(points.at(next)!, points.at(own)!), (degree * weights.at(next)!) / (weights.at(own)! * width));
}

/** A patch whose sides disagree at a corner would not pass through its curves. */
function checkSides(sides: RibbonSide[]): void {
  const refuse = (cause: string): never => {
    throw new PatchloomError('bad-geometry', cause);
  };
  if (sides.length < 3 || sides.length > MOST_SIDES) refuse(`a face has 3 to ${MOST_SIDES} sides, not ${sides.length}`);
  if (sides.some((side) => side.length !== sides[0].length)) refuse('either every side has a bend, or none');
  const slack = 1e-4 * diagonal(boxOf(sides.flatMap(([curve]) => curve.points.flat())));
  sides.forEach((side, i) => {
    const [[curve, cross], [before, crossBefore]] = [side, sides.at(i - 1)!];
    for (const { degree, points } of side as readonly RibbonSpline[])
      if (points.some((point, at) => at > 0 && at % (degree + 1) === 0 && distance(point, points[at - 1]) > slack))
        refuse(`side ${i + 1} has pieces that do not meet`);
    if (distance(curve.points[0], before.points.at(-1)!) > slack)
      refuse(`side ${i + 1} does not begin where the one before ends`);
    for (const [own, wanted] of [
      [sub(cross.points[0], curve.points[0]), leaving(before, true)],
      [sub(crossBefore.points.at(-1)!, before.points[0]), leaving(curve, false)],
    ])
      if (distance(own, wanted) > slack + 1e-3 * length(wanted))
        refuse(`where side ${i + 1} begins, each cross derivative must be the derivative of the other curve`);
  });
}

function linesOf(sides: RibbonSide[]): number[] {
  let first = 0;
  return sides.flatMap(([curve, cross, bend]) => {
    const start = first;
    first += curve.points.length + cross.points.length + (bend?.points.length ?? 0);
    return curve.points.slice(1).flatMap((_, i) => [start + i, start + i + 1]);
  });
}

const writeSpline = (spline?: RibbonSpline): object | undefined =>
  spline && { ...spline, weights: spline.weights.every((weight) => weight === 1) ? undefined : spline.weights };

export const TENSION_CODECS: Record<string, Codec> = {
  ribbon: {
    read(fields) {
      const sides = field(fields, 'sides', (value) => asList(value, readSide, undefined, 'side'));
      checkSides(sides);
      const patch = ribbonPatch({
        sides,
        lifted: optionalField(fields, 'lifted', asVector) ?? sides[0][0].points[0],
        spans: optionalField(fields, 'spans', (value) => asList(value, asWhole(1, 16), 2)) ?? [1, 1],
        isMirrored: optionalField(fields, 'mirrored', asFlag),
      });
      return { patch, lines: linesOf(sides) };
    },
    write(patch) {
      const { sides, lifted, spans, isMirrored } = sectorOf(patch);
      return {
        sides: sides.map(([curve, cross, bend]) => ({
          curve: writeSpline(curve),
          cross: writeSpline(cross),
          bend: writeSpline(bend),
        })),
        lifted,
        spans,
        mirrored: isMirrored || undefined,
      };
    },
  },
};
