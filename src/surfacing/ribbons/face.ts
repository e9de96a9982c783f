import { curvePoint, curveTangent, project, type Spline } from '../../curves/spline.js';
import { add, addScaled, cross, dot, pointAt, scale, sub, sum, unit, type Vec3 } from '../../math/vec3.js';
import { newJet, POSITION, type Patch } from '../../patches/kind.js';
import { cornerProgram, sweepProgram } from '../../patches/ribbon-program.js';
import { ribbonPatch, sectorRecord, type RibbonSide, type RibbonSpline } from '../../patches/ribbon.js';

/** A side's curve, its cross derivative, and for the G2 blend its bend. */
export type Strip = [curve: Spline, cross: Spline, bend?: Spline];

interface FaceStyle {
  /** Whether to aim the centre at the arcs that leave the middles of the sides. Without that, faces of 5 sides sag. */
  isLifted: boolean;
  /** A further move of the centre: along the face's normal, or by a vector. */
  centre?: number | Vec3;
  /** How many spans a sector has each way. */
  spans: number;
}

function storedSpline({ breaks, spans }: Spline, anchor: Vec3): RibbonSpline {
  const values = spans.flat();
  const points = values.map((value) => add(project(value), anchor));
  return { degree: spans[0].length - 1, breaks, points, weights: values.map((value) => value[3]) };
}

/** The sectors of a face, one at the start of each side. The strips are relative to `origin`. */
export function fillRibbons(strips: Strip[], origin: Vec3, { isLifted, centre = 0, spans }: FaceStyle): Patch[] {
  const sides = strips.map(([curve, across, bend]): RibbonSide => {
    const own = storedSpline(curve, origin);
    const both = [own, storedSpline(across, own.points[0])] as const;
    return bend ? [...both, storedSpline(bend, own.points[0])] : both;
  });
  const normals = strips.map(([curve, across]) => unit(cross(curveTangent(curve, 0.5), curvePoint(across, 0.5))));
  const normal = unit(sum(normals));
  let lift = typeof centre === 'number' ? scale(normal, centre) : centre;
  if (isLifted) {
    const [jet, first] = [newJet(), sides[0][0].points[0]];
    const record = sectorRecord({ sides, lifted: first, spans: [1, 1] });
    (strips[0][2] ? sweepProgram : cornerProgram).evaluate(record, 1, 1, jet);
    const middle = add(pointAt(jet, POSITION), curvePoint(strips[0][0], 0));
    const height = strips.reduce(
      (total, [curve], i) => total + dot(sub(curvePoint(curve, 0.5), middle), add(normals[i], normal)),
      0,
    );
    lift = addScaled(lift, normal, height / (strips.length + dot(sum(normals), normal)));
  }
  return sides.map((side, i) =>
    ribbonPatch({
      sides: [...sides.slice(i), ...sides.slice(0, i)],
      lifted: add(side[0].points[0], lift),
      spans: [spans, spans],
    }),
  );
}

const MOST_SPANS = 4;

/** Bounds are sampled, so a sector needs a span for each piece of its curves, and more where tension bends them tightly. */
export function spansFor(curves: Spline[]): { spans: number; share: number } {
  const pieces = Math.max(...curves.map(({ spans }) => spans.length));
  const isTight = curves.some(({ spans }) =>
    spans.some((span) => span.some(([, , , w], j) => j > 0 && Math.max(w / span[j - 1][3], span[j - 1][3] / w) > 3)),
  );
  const spans = Math.min(Math.ceil(pieces / 2) * (isTight ? 3 : 1), MOST_SPANS);
  return { spans, share: Math.min(pieces / (2 * spans), 1) };
}
