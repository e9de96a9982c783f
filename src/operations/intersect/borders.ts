import { mapVector } from '../../math/affine.js';
import { add, dot, length, pointAt, scale, sub, type Vec3 } from '../../math/vec3.js';
import { UNIT_SQUARE } from '../../patches/kind.js';
import { footOn } from './contact.js';
import { atValue, isOnSheets, isTangential, nodeOf, settleOnBoth, type Node, type Scales } from './node.js';
import { down, enclosedRoots, up, type IntervalPolynomial } from './polyhedron.js';
import type { Sheet } from './sheet.js';
import { spotAt } from './spot.js';

/** A control point times its weight, and that weight. */
type Control = { point: Vec3; weight: number };

/** Coefficients times steps: a border that lies in the other surface uses all of this, and is left to the cells. */
const EFFORT = 20_000;

/** The net of a Bézier or NURBS span, relative to `origin`. A Gregory patch has one only with false roots at its corners. */
function netOf(
  { program, record, map, shift }: Sheet,
  origin: Vec3,
): { degrees: number[]; net: Control[] } | undefined {
  if (!/bezier \d+$/.test(program.name)) return undefined;
  const degrees = [record[3] & 31, record[3] >> 5];
  const net = Array.from({ length: (degrees[0] + 1) * (degrees[1] + 1) }, (_, i) => {
    const [own, weight] = [pointAt(record.subarray(4 + 4 * i), 0), record[7 + 4 * i]];
    return { point: add(map ? mapVector(map, own) : own, scale(sub(shift, origin), weight)), weight };
  });
  return { degrees, net };
}

function widened(values: number[], margin: number): IntervalPolynomial {
  return {
    low: Float64Array.from(values, (x) => down(x - margin)),
    high: Float64Array.from(values, (x) => up(x + margin)),
  };
}

/** The ends of open branches: where the open sides of `own` meet `other`, if both are polynomial or rational. `own` is `a` in each. */
export function borderNodes(own: Sheet, other: Sheet, scales: Scales): Node[] {
  const mine = own.isOpen.includes(true) && netOf(own, own.shift);
  const theirs = mine && netOf(other, own.shift);
  if (!mine || (!theirs && other.patch >= 0)) return [];
  const [p, q] = mine.degrees;
  return UNIT_SQUARE.flatMap((value, side) => {
    if (!own.isOpen[side]) return [];
    const axis = side & 1;
    const curve = mine.net.filter((_, i) => (axis ? Math.floor(i / (p + 1)) === value * q : i % (p + 1) === value * p));
    const extent = (net: Control[]): number =>
      Math.max(...net.map(({ point, weight }) => length(point) + weight * scales.size));
    let system: IntervalPolynomial[];
    if (theirs) {
      const heaviest = Math.max(...[...curve, ...theirs.net].map(({ weight }) => weight));
      const terms = theirs.net.flatMap((s) =>
        curve.map((c) => sub(scale(c.point, s.weight), scale(s.point, c.weight))),
      );
      const margin = 2 ** -48 * heaviest * (extent(curve) + extent(theirs.net));
      system = [0, 1, 2].map((k) =>
        widened(
          terms.map((term) => term[k]),
          margin,
        ),
      );
    } else {
      const { normal, position } = spotAt(other, 0.5, 0.5);
      const level = dot(normal, sub(position, own.shift));
      system = [
        widened(
          curve.map(({ point, weight }) => dot(normal, point) - weight * level),
          2 ** -48 * extent(curve),
        ),
      ];
    }
    const degrees = [curve.length - 1, ...(theirs ? theirs.degrees : [])];
    const boxes = enclosedRoots(system, degrees, 1e-7, Math.max(100, Math.ceil(EFFORT / system[0].low.length / 4)));
    return (boxes ?? []).flatMap((box) => {
      const [t, u, v] = box.map(([from, to]) => (from + to) / 2);
      const spot = axis ? spotAt(own, t, value) : spotAt(own, value, t);
      const start = nodeOf(spot, theirs ? spotAt(other, u, v) : footOn(other, spot.position, scales));
      const node = settleOnBoth(start, atValue(axis, value), scales);
      return node && !spot.isSingular && isOnSheets(node, scales) && !isTangential(node, scales, 2) ? node : [];
    });
  });
}
