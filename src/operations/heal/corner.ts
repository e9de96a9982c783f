// Settles a vertex before the seams that end there: one point, tangents in one plane, and twists that fit all round.
// With those fixed, each seam can be healed by itself.
import { DisjointSets } from '../../math/disjoint-sets.js';
import { leastNorm } from '../../math/least-squares.js';
import {
  add,
  addScaled,
  angle,
  combine,
  cross,
  decompose,
  DEGREE,
  dot,
  length,
  lerp,
  mean,
  negate,
  pointAt,
  reject,
  scale,
  sub,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import type { Spans } from '../../patches/kind.js';
import { normalPart, reachOf, secondShare, sideJet, type Seam, type SideJet } from './seam.js';
import { leaving, type Ray, type Sector, type Vertex } from './vertices.js';
import { endSlopes, tiltGamma, type EndWeights, type Weights } from './weights.js';

/** What an end of a seam must be: the first derivatives of the curve and of the first patch's cross derivative. */
export interface End extends EndWeights {
  curve: Vec3[];
  across: Vec3[];
}

export interface Setting {
  patches: readonly Spans[];
  strip: number;
  /** How far healing a seam may fairly move the surface. */
  budgetOf(seam: Seam): number;
}

/** A side that moves by d gets the slope TILT d / strip, so that a step becomes one ramp and not two with a terrace. */
export const TILT = 1.8;
/** A change of slope moves the surface by about this, times the strip. */
export const LEVER = 0.1;
/** Planes that differ by less than this have no line in common that can be trusted. */
const SAME_PLANE = 4 * DEGREE;

const otherRay = ({ sector, slot }: Ray['uses'][number]): Ray => sector.rays[1 - slot];
const polesBeside = (ray: Ray): number => ray.uses.filter((use) => otherRay(use).isPole).length;
const POLE_END = { across: [ZERO], gamma: [0] };

/** The end of a seam at a vertex that is sound and stays as it is. */
export function keptEnd(patches: readonly Spans[], ray: Ray): End {
  const stretches = leaving(ray);
  const [a, b] = stretches.map((own) => sideJet(patches, own, 0));
  const curve = [a.point, a.tangent];
  if (!ray.seam!.isSmooth) return { curve, across: [] };
  if (polesBeside(ray) > 0) return { curve, ...POLE_END };
  const { bend } = sideJet(patches, stretches[0], 1e-12);
  const [alpha, gamma] = decompose(b.across, negate(a.across), a.tangent);
  const slopes = decompose(addScaled(addScaled(b.twist, a.twist, alpha), bend, -gamma), negate(a.across), a.tangent);
  return {
    curve: Math.abs(gamma) > 1e-11 ? [...curve, bend] : curve,
    across: [a.across, a.twist],
    alpha: [alpha, slopes[0]],
    gamma: [gamma, slopes[1]],
  };
}

export class Corner {
  readonly position: Vec3;
  readonly ends = new Map<Ray, End>();
  /** Seams that cannot be smooth here, because a patch has no tangent plane or the two overlap. */
  readonly faults: Seam[] = [];
  private readonly jets: Map<Sector, SideJet>;
  private readonly tangents = new Map<Ray, Vec3>();
  /** The smooth seams that tie two twists together. */
  private readonly links: Ray[];
  private readonly budget: number;

  constructor(
    private readonly vertex: Vertex,
    private readonly setting: Setting,
  ) {
    const { sectors, rays } = vertex;
    this.jets = new Map(sectors.map((sector) => [sector, sideJet(setting.patches, sector.stretch, 0)]));
    this.position = this.meetingPoint();
    this.links = rays.filter((ray) => ray.seam?.isSmooth && polesBeside(ray) === 0);
    this.budget = Math.max(0, ...rays.map(({ seam }) => (seam ? setting.budgetOf(seam) : 0)));
    for (const ray of rays) this.tangents.set(ray, ray.isPole ? ZERO : this.wishedTangent(ray));
    this.flatten();
    for (const ray of rays) if (ray.seam) this.ends.set(ray, this.endOf(ray));
  }

  /** The mean of the corners, in which a narrow patch has more say, since it has less room to bend. */
  private meetingPoint(): Vec3 {
    const says = this.vertex.rays.flatMap(({ seam, uses }) =>
      seam ? uses.map(({ sector }, k) => ({ point: this.jets.get(sector)!.point, say: 1 / seam.widths[k] })) : [],
    );
    const total = says.reduce((sum, { say }) => sum + say, 0);
    return says.reduce((at, { point, say }) => addScaled(at, sub(point, says[0].point), say / total), says[0].point);
  }

  /** The mean of the patches' tangents, tilted where the ray crosses a smooth seam whose sides must move. */
  private wishedTangent({ uses }: Ray): Vec3 {
    return mean(
      uses.map(({ sector, slot, extent }) => {
        const { point, tangent, across } = this.jets.get(sector)!;
        const isTilted = sector.rays[1 - slot].seam?.isSmooth && !sector.rays.some(({ isPole }) => isPole);
        const lift = isTilted ? normalPart(sub(this.position, point), tangent, across) : ZERO;
        return scale(addScaled(slot ? across : tangent, lift, -TILT / this.setting.strip), extent);
      }),
    );
  }

  /** A sector's derivative along one of its rays. */
  private derivative(sector: Sector, slot: number): Vec3 {
    const ray = sector.rays[slot];
    return scale(
      this.tangents.get(ray)!,
      1 / ray.uses.find((use) => use.sector === sector && use.slot === slot)!.extent,
    );
  }

  /** The tangent plane of each run of sectors that smooth seams join, with the rays that must lie in it. */
  private planes(): { normal: Vec3; rays: Ray[] }[] {
    const { sectors } = this.vertex;
    const runs = new DisjointSets(sectors.length);
    const tied = new Set(this.links.flatMap(({ uses }) => uses.map(({ sector }) => sector)));
    const join = (a: Sector, b: Sector): void => runs.join(sectors.indexOf(a), sectors.indexOf(b));
    const normalOf = (sector: Sector): Vec3 => unit(cross(this.derivative(sector, 0), this.derivative(sector, 1)));
    for (const { uses } of this.links) join(uses[0].sector, uses[1].sector);
    for (const sector of sectors) if (sector.twin) join(sector, sector.twin);
    for (const { uses } of this.vertex.rays) {
      const [a, b] = uses.map(({ sector }) => sector);
      if (tied.has(a) && tied.has(b) && length(cross(normalOf(a), normalOf(b))) < SAME_PLANE) join(a, b);
    }
    return [...new Set([...tied].map((sector) => runs.find(sectors.indexOf(sector))))].map((run) => {
      const members = sectors.filter((_, i) => runs.find(i) === run);
      return { normal: meanDirection(members.map(normalOf)), rays: members.flatMap(({ rays }) => rays) };
    });
  }

  /** Turns the tangents into their planes. Two that nearly continue each other are put in line, which frees the twists. */
  private flatten(): void {
    const { rays, sectors } = this.vertex;
    const lines = new DisjointSets(rays.length);
    const join = (a: Ray, b: Ray): void => lines.join(rays.indexOf(a), rays.indexOf(b));
    for (const sector of sectors) {
      if (!sector.twin) continue;
      const along = scale(sub(this.derivative(sector, 0), this.derivative(sector.twin, 0)), 0.5);
      for (const own of [sector, sector.twin]) {
        const { extent } = own.rays[0].uses.find((use) => use.sector === own)!;
        this.tangents.set(own.rays[0], scale(along, own === sector ? extent : -extent));
      }
      join(sector.rays[0], sector.twin.rays[0]);
    }
    const planes = this.planes();
    for (const { uses } of this.links) {
      const [a, b] = uses.map(({ sector, slot }) => this.derivative(sector, 1 - slot));
      const turn = angle(a, negate(b));
      const movement = (turn / 2) * LEVER * this.setting.strip * Math.max(length(a), length(b));
      if (turn < 20 * DEGREE && movement <= this.budget / 2) join(otherRay(uses[0]), otherRay(uses[1]));
    }
    for (const line of new Set(rays.map((_, i) => lines.find(i)))) {
      const members = rays.filter((_, i) => lines.find(i) === line);
      const [first, second] = planes
        .filter((plane) => members.some((ray) => plane.rays.includes(ray)))
        .map(({ normal }) => normal);
      const wish = meanDirection(members.map((ray) => unit(this.tangents.get(ray)!)));
      const direction = unit(
        second && length(cross(first, second)) > 1e-6 ? cross(first, second) : reject(wish, first ?? ZERO),
      );
      for (const ray of members) this.tangents.set(ray, scale(direction, dot(direction, this.tangents.get(ray)!)));
    }
  }

  private endOf(ray: Ray): End {
    const curve = [this.position, this.tangents.get(ray)!];
    if (!ray.seam!.isSmooth) return { curve, across: [] };
    if (polesBeside(ray) === 2) return { curve, ...POLE_END };
    const [a, b] = ray.uses.map(({ sector, slot }) => this.derivative(sector, 1 - slot));
    const [alpha, gamma] = decompose(b, negate(a), curve[1]);
    if (!(alpha > 1e-4 && alpha < 1e4)) this.faults.push(ray.seam!);
    return {
      curve,
      across: [a],
      alpha: [alpha],
      gamma: [Math.abs(gamma) * length(curve[1]) < 1e-11 * length(b) ? 0 : gamma],
    };
  }

  /** The twist that continues the changes of position and tangents with least fuss. */
  private wishedTwist(sector: Sector): Vec3 {
    const { point, tangent, across, twist } = this.jets.get(sector)!;
    const rate = TILT / this.setting.strip;
    const turned = sub(add(this.derivative(sector, 0), this.derivative(sector, 1)), add(tangent, across));
    return addScaled(twist, normalPart(addScaled(turned, sub(this.position, point), rate), tangent, across), -rate);
  }

  /** The R″ that the seam's curve has once the changes at this end are faded into it. */
  private wishedBend(ray: Ray): Vec3 {
    const [a, b] = leaving(ray).map((own) => sideJet(this.setting.patches, own, 1e-12));
    const [share, reach] = [secondShare(ray.seam!), reachOf(ray.seam!, this.setting.strip)];
    const moved = sub(this.position, lerp(a.point, b.point, share));
    const turned = sub(this.tangents.get(ray)!, lerp(a.tangent, b.tangent, share));
    return add(lerp(a.bend, b.bend, share), combine(moved, -12 / reach ** 2, turned, -6 / reach));
  }

  /**
   * Makes b′ + α a′ + α′ a = γ R″ + γ′ R′ hold for every smooth seam, by the least change of the twists and of R″. Round
   * an even number of patches that may be impossible or violent, and then γ′ gives way too.
   */
  settleTwists(weightsOf: (seam: Seam) => Weights, isOtherFree: (ray: Ray) => boolean): void {
    const { links, vertex, setting } = this;
    const { sectors } = vertex;
    const twists = sectors.map((sector) => this.wishedTwist(sector));
    const bends = links.map((ray) => this.wishedBend(ray));
    // The unknowns are scaled so that each moves the surface about as much.
    const bendScale = links.map(({ uses }) => 0.3 * uses[0].extent * uses[1].extent);
    const slopeScale = links.map((ray) => setting.strip / (3 * length(this.tangents.get(ray)!)));
    const [firstBend, firstSlope] = [sectors.length, 3 * (sectors.length + links.length)];
    const solve = (give: number): number[] | undefined => {
      const [rows, right]: [number[][], number[]] = [[], []];
      const equate = (terms: number[][], rest: Vec3, link?: number): void => {
        for (let c = 0; c < 3; c++) {
          const row = new Array<number>(firstSlope + links.length).fill(0);
          for (const [unknown, factor] of terms) row[3 * unknown + c] += factor;
          if (link !== undefined)
            row[firstSlope + link] = -give * slopeScale[link] * this.tangents.get(links[link])![c];
          rows.push(row);
          right.push(-rest[c]);
        }
      };
      sectors.forEach(
        ({ twin }, i) =>
          twin &&
          equate(
            [
              [i, 1],
              [i + 1, 1],
            ],
            add(twists[i], twists[i + 1]),
          ),
      );
      links.forEach((ray, k) => {
        const { curve, across, alpha, gamma } = this.ends.get(ray)!;
        const [alphaSlope, gammaSlope] = endSlopes(weightsOf(ray.seam!), ray.end);
        const terms = ray.uses.map(({ sector, extent }, side) => [
          sectors.indexOf(sector),
          extent * (side ? 1 : alpha![0]),
        ]);
        const known = addScaled(addScaled(scale(across[0], alphaSlope), curve[1], -gammaSlope), bends[k], -gamma![0]);
        const rest = terms.reduce((sum, [i, factor]) => addScaled(sum, twists[i], factor), known);
        equate([...terms, [firstBend + k, -gamma![0] * bendScale[k]]], rest, k);
      });
      return leastNorm(rows, right, give ? Infinity : 1e-11 * Math.max(...[...this.tangents.values()].map(length)));
    };
    if (links.length === 0) return;
    const stiff = solve(0);
    const isMild = stiff && Math.max(...stiff.map(Math.abs)) * (LEVER * setting.strip) ** 2 <= this.budget / 20;
    const change = isMild ? stiff : solve(1)!;
    links.forEach((ray, k) => {
      const [end, { sector, extent }] = [this.ends.get(ray)!, ray.uses[0]];
      const i = sectors.indexOf(sector);
      end.across.push(scale(add(twists[i], pointAt(change, i)), extent));
      if (end.gamma![0] !== 0) end.curve.push(addScaled(bends[k], pointAt(change, firstBend + k), bendScale[k]));
      tiltGamma(weightsOf(ray.seam!), ray.end, change[firstSlope + k] * slopeScale[k], isOtherFree(ray));
    });
  }
}

/** The mean of unit vectors whose signs mean nothing. */
function meanDirection(directions: Vec3[]): Vec3 {
  return unit(directions.reduce((sum, own) => addScaled(sum, own, dot(sum, own) < 0 ? -1 : 1), ZERO));
}
