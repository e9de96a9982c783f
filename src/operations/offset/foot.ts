// The foot of a perpendicular on the source, found from a place near it.
import { bucket } from '../../math/buckets.js';
import { clamp } from '../../math/vec3.js';
import { locate } from '../../patches/evaluate.js';
import { scaleJet } from '../../patches/jets.js';
import { newJet } from '../../patches/kind.js';
import { spanNormal, writeNormal } from '../../patches/normal.js';
import { edgeAt, type Source } from './edges.js';
import { spotOfUse, type Spot } from './place.js';

const MOST_STEPS = 40;
const MOST_CROSSINGS = 16;
const LONGEST_STEP = 0.25;
/** How far to keep from a pole, where one parameter has no effect. */
const OFF_POLE = 1e-7;

const dotAt = (x: Float64Array, a: number, b: number): number =>
  x[a] * x[b] + x[a + 1] * x[b + 1] + x[a + 2] * x[b + 2];

/** The share of a step that takes a parameter just past 0 or 1. */
const roomOf = (at: number, step: number): number => ((step < 0 ? at : 1 - at) + 1e-12) / Math.abs(step);

/** It makes little garbage: each search overwrites the results of the last. */
export class Foot implements Spot {
  patch = 0;
  u = 0;
  v = 0;
  readonly normal = new Float64Array(3);
  /** The source's jet, with its position relative to the point. */
  readonly jet = newJet();
  /** How far the point lies over the tangent plane. Past a border or a crease, that plane extends the source. */
  height = 0;
  /** The side by which the search came into its patch. */
  private entry = -1;

  /** A search ends once a further step would change the height by less than `precision`. */
  constructor(
    private readonly source: Source,
    private readonly precision: number,
  ) {}

  /** Newton's method on the squared distance, across smooth edges. With `lock`, that parameter stays as it is. */
  find(point: ArrayLike<number>, start: Spot, lock = -1): this {
    const { jet } = this;
    ({ patch: this.patch, u: this.u, v: this.v } = start);
    let { patch, u, v } = start;
    this.entry = -1;
    let least = Infinity;
    let du = 0;
    let dv = 0;
    for (let steps = 0, crossings = 0; ; steps++) {
      this.evaluate(point);
      const square = dotAt(jet, 0, 0);
      if (steps === MOST_STEPS) return this;
      if (square > (1 + 1e-10) * least) {
        const share = steps + 1 < MOST_STEPS && Math.abs(du) + Math.abs(dv) > 1e-9 ? 0.3 : 0;
        [this.patch, this.u, this.v] = [patch, u + (du *= share), v + (dv *= share)];
        if (share === 0) steps = MOST_STEPS - 1;
        continue;
      }
      ({ patch, u, v } = this);
      least = square;
      const x = dotAt(jet, 0, 3);
      const y = dotAt(jet, 0, 6);
      const e = dotAt(jet, 3, 3);
      const f = dotAt(jet, 3, 6);
      const g = dotAt(jet, 6, 6);
      // Only the bend along the normal counts: the rest vanishes at the foot, and misleads far from it.
      const l = -this.height * this.rise(9);
      const m = -this.height * this.rise(12);
      const n = -this.height * this.rise(15);
      const share = e + l > 0 && (e + l) * (g + n) - (f + m) ** 2 > 1e-3 * (e * g - f * f) ? 1 : 0;
      const damping = 1e-15 * (e + g) + Number.MIN_VALUE;
      const a = e + share * l + damping;
      const b = f + share * m;
      const c = g + share * n + damping;
      du = (b * y - c * x) / (a * c - b * b) || 0;
      dv = (b * x - a * y) / (a * c - b * b) || 0;
      let isHeldU = lock === 0 || (u === 0 && du < 0) || (u === 1 && du > 0);
      let isHeldV = lock === 1 || (v === 0 && dv < 0) || (v === 1 && dv > 0);
      if (lock < 0 && this.isNear(du, dv, e, f, g)) return this;
      const sideU = isHeldU ? (u ? 1 : 3) : -1;
      const sideV = isHeldV ? (v ? 2 : 0) : -1;
      // Going on round a vertex comes before going back over the side just crossed.
      const isOnwardV = this.entry === sideU;
      const first = isOnwardV ? sideV : sideU;
      const second = isOnwardV ? sideU : sideV;
      if (lock < 0 && crossings < MOST_CROSSINGS && (this.cross(first) || this.cross(second))) {
        crossings++;
        least = Infinity;
        continue;
      }
      if (isHeldU && isHeldV && lock < 0) [isHeldU, isHeldV] = [(u ? x : -x) < 0, (v ? y : -y) < 0];
      if (isHeldU || isHeldV) {
        du = isHeldU && (lock !== 1 || !isHeldV) ? 0 : lock === 0 ? 0 : -x / a;
        dv = isHeldV && (lock !== 0 || !isHeldU) ? 0 : lock === 1 ? 0 : -y / c;
      }
      // A step stops at a side. Clamping one parameter alone would lead uphill where the two run almost the same way.
      const room = isHeldU || isHeldV ? 1 : Math.min(roomOf(u, du), roomOf(v, dv));
      const shrink = Math.min(1, room, LONGEST_STEP / Math.max(Math.abs(du), Math.abs(dv)));
      this.u = clamp(u + shrink * du);
      this.v = clamp(v + shrink * dv);
      du = this.u - u;
      dv = this.v - v;
      // A border's offset twists away from it, so there the place along it matters in the first order.
      const isExact = lock < 0 || e * du * du + g * dv * dv < this.precision ** 2;
      if ((isHeldU || isHeldV) && shrink === 1 && isExact && this.isNear(du, dv, e, f, g)) {
        [this.u, this.v] = [u, v];
        return this;
      }
    }
  }

  private rise(term: number): number {
    const { jet, normal } = this;
    return jet[term] * normal[0] + jet[term + 1] * normal[1] + jet[term + 2] * normal[2];
  }

  private isNear(du: number, dv: number, e: number, f: number, g: number): boolean {
    const bend =
      Math.abs(this.rise(9)) * du * du + 2 * Math.abs(this.rise(12) * du * dv) + Math.abs(this.rise(15)) * dv * dv;
    const square = e * du * du + 2 * f * du * dv + g * dv * dv;
    const isShort = Math.abs(du) + Math.abs(dv) < 0.01 || square < this.precision ** 2;
    return isShort && bend < this.precision && square < 0.1 * this.precision * Math.sqrt(Math.max(e, g));
  }

  private evaluate(point: ArrayLike<number>): void {
    const { jet } = this;
    const spans = this.source.model.spans(this.patch);
    const { program, record, s, t, width, height } = locate(spans, this.u, this.v);
    program.evaluate(record, s, t, jet);
    if (program.carrier || !writeNormal(jet, this.normal, 0)) this.normal.set(spanNormal(program, record, s, t, jet));
    const e = dotAt(jet, 3, 3);
    const g = dotAt(jet, 6, 6);
    if (Math.min(e, g) < 1e-20 * Math.max(e, g))
      program.evaluate(record, clamp(s, OFF_POLE, 1 - OFF_POLE), clamp(t, OFF_POLE, 1 - OFF_POLE), jet);
    scaleJet(jet, 1 / width, 1 / height);
    for (let k = 0; k < 3; k++) jet[k] += record[k] - point[k];
    this.height = -this.rise(0);
  }

  /** Steps over a side of the patch, if the surface goes on smoothly there. */
  private cross(side: number): boolean {
    if (side < 0) return false;
    const { uses, roles, model } = this.source;
    const { use, t } = edgeAt(this.source, 4 * this.patch + side, [this.u, this.v, 1 - this.u, 1 - this.v][side]);
    const edge = model.structure.topology.useEdge[use] >> 1;
    if (roles[edge] !== 'smooth') return false;
    const [first, second] = bucket(uses.ofEdge, edge);
    const next = first === use ? second : first;
    Object.assign(this, spotOfUse(uses, next, t));
    this.entry = uses.side[next] & 3;
    return true;
  }
}
