// Integrates an element's stiffness and its load. Twice the energy density is the sum of the squares of three strains,
// √((1 + ν)/2) (w_xx + w_yy), √((1 - ν)/2) (w_xx - w_yy) and √((1 - ν)/2) 2 w_xy, so a stiffness is a Gram matrix.
import { innerProduct } from '../../math/dense.js';
import { length2, sub2 } from '../../math/vec2.js';
import { CORNER_RULE, FUNCTIONS, JET } from './basis.js';
import { areaOf, Chart, FREEDOMS, shapesOf, type Quad } from './element.js';

export interface ElementMatrices {
  /** 20 x 20, for a rigidity of 1. */
  stiffness: Float64Array;
  /** The loads that a pressure of 1 puts on the freedoms. */
  load: number[];
}

/** The factors on the first strain, and on the other two. */
type Moduli = readonly [swell: number, shear: number];

/** The products of all pairs of rows, whose count is a multiple of four. Six reads feed eight products. */
function gramOf(rows: Float64Array, count: number): Float64Array {
  const [gram, width] = [new Float64Array(count * count), rows.length / count];
  for (let i = 0; i < count; i += 4) {
    for (let j = 0; j < i + 4; j += 2) {
      // prettier-ignore
      let s0 = 0, s1 = 0, s2 = 0, s3 = 0, t0 = 0, t1 = 0, t2 = 0, t3 = 0;
      for (let a = i * width, b = j * width, end = b + width; b < end; a++, b++) {
        // prettier-ignore
        const s = rows[b], t = rows[b + width],
          a0 = rows[a], a1 = rows[a + width], a2 = rows[a + 2 * width], a3 = rows[a + 3 * width];
        s0 += a0 * s;
        s1 += a1 * s;
        s2 += a2 * s;
        s3 += a3 * s;
        t0 += a0 * t;
        t1 += a1 * t;
        t2 += a2 * t;
        t3 += a3 * t;
      }
      [s0, s1, s2, s3, t0, t1, t2, t3].forEach((sum, k) => {
        const [row, column] = [i + (k & 3), j + (k >> 2)];
        gram[count * row + column] = gram[count * column + row] = sum;
      });
    }
  }
  return gram;
}

/** Each freedom's strains, integrated exactly over the element, up to one sign: they follow from its border's slopes. */
function exactTotals(quad: Quad, [swell, shear]: Moduli): Float64Array {
  const totals = new Float64Array(3 * FREEDOMS);
  for (let a = 0; a < 4; a++) {
    const b = (a + 1) & 3;
    const along = sub2(quad[b], quad[a]);
    const size = length2(along);
    const [nx, ny] = [-along[1] / size, along[0] / size];
    // What a freedom adds to the integrals of the slopes along and across the side.
    const add = (freedom: number, lengthwise: number, across: number): void => {
      const [gx, gy] = [ny * lengthwise + nx * across, ny * across - nx * lengthwise];
      totals[3 * freedom] += swell * (gx * nx + gy * ny);
      totals[3 * freedom + 1] += shear * (gx * nx - gy * ny);
      totals[3 * freedom + 2] += shear * (gx * ny + gy * nx);
    };
    [a, b].forEach((corner, end) => {
      add(3 * corner, end ? 1 : -1, 0);
      add(3 * corner + 1, 0, (nx * size) / 2);
      add(3 * corner + 2, 0, (ny * size) / 2);
      add(12 + 2 * a + end, 0, ((end ? -1 : 1) * size * size) / 12);
    });
  }
  return totals;
}

const SAMPLES = 3 * CORNER_RULE.length;
const [jets, strains] = [new Float64Array(JET * FUNCTIONS), new Float64Array(FUNCTIONS * SAMPLES)];

/** By the corner rule, the integrals of the basis functions, of their strains, and of the products of those. */
function integrate(quad: Quad, [swell, shear]: Moduli): Record<'volumes' | 'totals' | 'products', Float64Array> {
  const [volumes, totals] = [new Float64Array(FUNCTIONS), new Float64Array(3 * FUNCTIONS)];
  for (let station = 0; station < CORNER_RULE.length; station++) {
    const { u, v, basis, weight } = CORNER_RULE[station];
    const chart = new Chart(quad, u, v);
    const area = weight * Math.abs(chart.determinant);
    const root = Math.sqrt(area);
    chart.carry(basis, jets);
    for (let i = 0, at = 0, to = 3 * station; i < FUNCTIONS; i++, at += JET, to += SAMPLES) {
      volumes[i] += area * jets[at];
      totals[3 * i] += root * (strains[to] = root * swell * (jets[at + 3] + jets[at + 5]));
      totals[3 * i + 1] += root * (strains[to + 1] = root * shear * (jets[at + 3] - jets[at + 5]));
      totals[3 * i + 2] += root * (strains[to + 2] = root * shear * 2 * jets[at + 4]);
    }
  }
  return { volumes, totals, products: gramOf(strains, FUNCTIONS) };
}

export function elementMatrices(quad: Quad, poisson: number): ElementMatrices {
  const moduli: Moduli = [Math.sqrt((1 + poisson) / 2), Math.sqrt((1 - poisson) / 2)];
  const { volumes, totals, products } = integrate(quad, moduli);
  // No fixed rule is exact on a strongly tapered quad. So the energy of the mean strain, which is all that the patch
  // test sees, is taken out as the rule found it, and put back exactly.
  const area = Math.abs(areaOf(quad));
  const [found, exact] = [gramOf(totals, FUNCTIONS), gramOf(exactTotals(quad, moduli), FREEDOMS)];
  for (let at = 0; at < products.length; at++) products[at] -= found[at] / area;

  const shapes = shapesOf(quad);
  const [stiffness, forces] = [new Float64Array(FREEDOMS * FREEDOMS), new Float64Array(FUNCTIONS)];
  for (let i = 0; i < FREEDOMS; i++) {
    for (let k = 0; k < FUNCTIONS; k++) forces[k] = innerProduct(shapes[i], products, FUNCTIONS * k);
    for (let j = 0; j <= i; j++)
      stiffness[FREEDOMS * i + j] = stiffness[FREEDOMS * j + i] =
        innerProduct(shapes[j], forces) + exact[FREEDOMS * i + j] / area;
  }
  return { stiffness, load: shapes.map((shape) => innerProduct(shape, volumes)) };
}
