import { boxOf, centre, diagonal, separation, type Box } from '../math/box.js';
import { clamp, distance, dot, pointAt, scale, sub, type Vec3 } from '../math/vec3.js';
import { patchJet, patchPoint } from '../patches/evaluate.js';
import { DU, DV, POSITION, sidePoint, type Spans } from '../patches/kind.js';

const SAMPLES_PER_SPAN = 8;

/** Where a patch's spans meet along a side, in the side's own parameter. */
export function sideBreaks(breaks: Spans['breaks'], side: number): readonly number[] {
  return side < 2 ? breaks[side] : breaks[side - 2].map((t) => 1 - t).reverse();
}

/** One side of a patch as a curve in space. */
export class SideCurve {
  readonly parameters: number[] = [0];
  readonly samples: Vec3[];
  /** Holds the curve, with room for its bulges between samples. */
  readonly box: Box;

  constructor(
    private readonly spans: Spans,
    private readonly side: number,
  ) {
    const breaks = sideBreaks(spans.breaks, side);
    for (let s = 1; s < breaks.length; s++) {
      for (let k = SAMPLES_PER_SPAN - 1; k >= 0; k--) {
        this.parameters.push(breaks[s] - ((breaks[s] - breaks[s - 1]) * k) / SAMPLES_PER_SPAN);
      }
    }
    this.samples = this.parameters.map((t) => this.at(t));
    const longest = this.samples.reduce(
      (most, point, i) => Math.max(most, distance(point, this.samples[i - 1] ?? point)),
      0,
    );
    this.box = boxOf(this.samples.flat());
    for (let k = 0; k < 3; k++) {
      this.box.min[k] -= longest / 2;
      this.box.max[k] += longest / 2;
    }
  }

  /** No more than the distance from a box to the curve. It keeps a long, slanting side from meeting all in its own box. */
  clearance(box: Box): number {
    const apart = separation(box, this.box);
    // Most boxes are far off, and one larger than the curve gains nothing from a closer look.
    if (apart > 0 || 4 * diagonal(box) > diagonal(this.box)) return apart;
    const [{ samples }, middle] = [this, centre(box)];
    let [nearest, bulge] = [Infinity, 0];
    for (let i = 1; i < samples.length; i++) {
      const [chord, offset] = [sub(samples[i], samples[i - 1]), sub(middle, samples[i - 1])];
      const share = clamp(dot(offset, chord) / dot(chord, chord) || 0, 0, 1);
      nearest = Math.min(nearest, distance(offset, scale(chord, share)));
      // A second difference is eight times the bulge of a parabola.
      if (i > 1) bulge = Math.max(bulge, distance(chord, sub(samples[i - 1], samples[i - 2])));
    }
    return nearest - bulge - diagonal(box) / 2 - 1e-9 * diagonal(this.box);
  }

  at(t: number): Vec3 {
    return patchPoint(this.spans, ...sidePoint(this.side, t));
  }

  /** The parameter between `from` and `to` that is nearest to `point`, and its distance. */
  nearest(point: Vec3, from = 0, to = 1): { t: number; gap: number } {
    const gaps = this.samples.map((sample) => distance(sample, point));
    let best = this.descend(point, (from + to) / 2, from, to);
    this.parameters.forEach((t, i) => {
      const isValley = !(gaps[i - 1] < gaps[i]) && !(gaps[i + 1] < gaps[i]);
      if (!isValley || this.parameters[i + 1] < from || this.parameters[i - 1] > to) return;
      const found = this.descend(point, clamp(t, from, to), from, to);
      if (found.gap < best.gap) best = found;
    });
    return best;
  }

  /** Gauss-Newton steps, halved when they do not get nearer. */
  private descend(point: Vec3, t: number, from: number, to: number): { t: number; gap: number } {
    let best = { t, gap: Infinity };
    for (let step = 1, tries = 0; tries < 40 && Math.abs(step) > 1e-13; tries++) {
      const jet = patchJet(this.spans, ...sidePoint(this.side, t));
      const offset = sub(point, pointAt(jet, POSITION));
      const gap = Math.sqrt(dot(offset, offset));
      if (gap < best.gap) {
        best = { t, gap };
        const tangent = scale(pointAt(jet, this.side & 1 ? DV : DU), this.side < 2 ? 1 : -1);
        step = clamp(t + (dot(offset, tangent) / dot(tangent, tangent) || 0), from, to) - t;
      } else step /= 4;
      t = best.t + step;
    }
    return best;
  }
}
