// The part of the skin along a link. Where there is room, a collar leads from each mouth to a ring on the cone that
// touches both spheres, so that a long link is straight and its fillets stay near the solids.
import { project } from '../../curves/spline.js';
import { addScaled, combine, dot, reject, sub, unit } from '../../math/vec3.js';
import { coneOf, FILLET, type Cone } from './crotch.js';
import type { End } from './joint.js';
import { cornerOn, newRun, parameterOn, partOf, railOn, reversed, type Quad, type Run } from './net.js';
import { pairRings, type Place } from './pairing.js';
import { leaned, legsOf } from './struts.js';
import { arcRail, cubicRail, railOf, spotOn } from './rails.js';

/** The quads between two rings. Its struts run from the first ring to the second. */
interface Band {
  quads: Quad[];
  struts: { run: Run; ends: { run: Run; share: number }[] }[];
  /** For each ring that is a mouth, its end. */
  mouths: (End | undefined)[];
}

const turnedRound = (ring: Run[]): Run[] => ring.map(reversed).reverse();
const mouthOf = ({ joint, link }: End): Run[] => joint.mouths[link];

function bandOf(rings: Run[][], pairs: Place[][], mouths: Band['mouths']): Band {
  const struts = pairs.map((pair) => {
    const ends = pair.map(([run, share], ring) => ({ run: rings[ring][run], share }));
    const [start, end] = ends.map(({ run, share }) => cornerOn(run, share));
    return { run: newRun(start, end), ends };
  });
  const quads = struts.map(({ run, ends }, i) => {
    const next = struts[(i + 1) % struts.length];
    const [near, far] = ends.map((end, ring) => partOf(end.run, end.share, next.ends[ring].share || 1));
    return [near, next.run, reversed(far), reversed(run)];
  });
  return { quads, struts, mouths };
}

export class Tube {
  readonly quads: Quad[];
  private readonly collars: (Run[] | undefined)[];
  private readonly bands: Band[];

  constructor(readonly ends: readonly [End, End]) {
    this.collars = this.chooseCollars().map((hasCollar, side) => {
      const corners = mouthOf(ends[side]).map(() => ({}));
      return hasCollar ? corners.map((corner, i) => newRun(corner, corners[(i + 1) % corners.length])) : undefined;
    });
    this.shapeCollars();
    const rings = [mouthOf(ends[0]), this.collars[0], this.collars[1], mouthOf(ends[1])].map(
      (ring, i) => ring && (i < 2 ? ring : turnedRound(ring)),
    );
    const present = [0, 1, 2, 3].filter((i) => rings[i]);
    this.bands = present.slice(1).map((far, k) => {
      const pair = [rings[present[k]]!, rings[far]!];
      const isMiddle = present[k] < 2 && far >= 2;
      const pairs = isMiddle
        ? pairRings(pair, ends[0].joint.solid.pose.centre, this.coneFrom(0).axis)
        : pair[0].map((_, run) => pair.map((): Place => [run, 0]));
      return bandOf(pair, pairs, [k === 0 ? ends[0] : undefined, far === 3 ? ends[1] : undefined]);
    });
    this.quads = this.bands.flatMap(({ quads }) => quads);
  }

  shape(): void {
    this.shapeCollars();
    const [{ axis }, { centre }] = [this.coneFrom(0), this.ends[0].joint.solid.pose];
    for (const { struts, mouths } of this.bands) {
      for (const { run, ends } of struts) {
        const spots = ends.map((end) => spotOn(end.run.edge.rail, parameterOn(end.run, end.share)));
        const [first, last] = legsOf(spots, mouths, centre, axis);
        run.edge.rail = cubicRail(spots[0], first, last, spots[1]);
      }
      const rails = struts.map(({ run }) => run.edge.rail);
      struts.forEach(
        ({ run }, i) => (run.edge.rail = leaned(rails[i], rails[(i + 1) % rails.length], rails.at(i - 1)!)),
      );
    }
  }

  private coneFrom(side: number): Cone {
    return coneOf(this.ends[side].joint.solid, this.ends[1 - side].joint.solid);
  }

  /** How far along the link a mouth reaches, and where its collar would end. */
  private reachOf(side: number): { mouth: number; collar: number } {
    const [{ joint }, { axis, taper }] = [this.ends[side], this.coneFrom(side)];
    const along = (run: Run): number => dot(sub(project(railOn(run)[0]), joint.solid.pose.centre), axis);
    const mouth = Math.max(0, ...mouthOf(this.ends[side]).map(along));
    return { mouth, collar: Math.max(mouth, taper * joint.radius) + 2.2 * FILLET * joint.radius };
  }

  private chooseCollars(): boolean[] {
    const { length, taper } = this.coneFrom(0);
    const [reaches, radii] = [[0, 1].map((side) => this.reachOf(side)), this.ends.map(({ joint }) => joint.radius)];
    const isWanted = this.ends.map(({ joint, link }) => !joint.isPlain(link) || Math.abs(taper) > 1e-3);
    const fits = (choice: boolean[]): boolean =>
      choice.every((has, side) => !has || isWanted[side]) &&
      choice.reduce(
        (rest, has, side) => rest - (has ? reaches[side].collar + radii[side] / 5 : reaches[side].mouth + radii[side]),
        length,
      ) > 0;
    const isFirstDeeper = reaches[0].collar >= reaches[1].collar;
    const choices = [
      [true, true],
      [isFirstDeeper, !isFirstDeeper],
      [!isFirstDeeper, isFirstDeeper],
    ];
    return choices.find(fits) ?? [false, false];
  }

  private shapeCollars(): void {
    const reaches = this.collars.map((collar, side) => this.reachOf(side)[collar ? 'collar' : 'mouth']);
    this.collars.forEach((collar, side) => {
      if (!collar) return;
      const [{ joint, link }, { axis, length, taper }] = [this.ends[side], this.coneFrom(side)];
      // Solids that were moved nearer to each other leave less room than the collars were chosen for.
      const along = reaches[side] * Math.min(1, (0.97 * length) / (reaches[0] + reaches[1]));
      const [middle, level] = [addScaled(joint.solid.pose.centre, axis, along), Math.sqrt(1 - taper * taper)];
      const onCone = (joint.radius + ((this.ends[1 - side].joint.radius - joint.radius) * along) / length) / level;
      // A plain mouth starts along the axis, and would have to overshoot to catch up with a cone that widens.
      const radius = onCone + (joint.isPlain(link) ? (Math.min(taper, 0) * along) / 3 : 0);
      const curvatures = joint.curvaturesOn(link);
      const spots = joint.mouths[link].map((run) => {
        const normal = unit(reject(sub(project(railOn(run)[0]), middle), axis));
        return { position: addScaled(middle, normal, radius), normal };
      });
      collar.forEach(({ edge }, i) => {
        const arc = arcRail(spots[i], spots[(i + 1) % spots.length], curvatures[i]);
        const points = arc.map(project);
        const toApex = points.map((point) => combine(axis, level, sub(point, middle), -taper / radius));
        edge.rail = railOf(
          points,
          arc.map((value) => value[3]),
          toApex,
        );
      });
    });
  }
}
