// Settles a vertex before the seams that end there: one point, and tangents in one plane. With those and the twists
// fixed, each seam can be healed by itself.
import { DisjointSets } from '../../math/disjoint-sets.js';
import {
  addScaled,
  angle,
  cross,
  decompose,
  DEGREE,
  dot,
  length,
  mean,
  negate,
  reject,
  scale,
  sub,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { POLE_END, type End } from './ends.js';
import { normalPart, sideJet, type Seam, type SideJet } from './seam.js';
import { LEVER, TILT, type Setting } from './setting.js';
import { otherRay, polesBeside, type Ray, type Sector, type Vertex } from './vertices.js';

/** Planes that differ by less than this have no line in common that can be trusted. */
const SAME_PLANE = 4 * DEGREE;

export class Corner {
  readonly position: Vec3;
  readonly ends = new Map<Ray, End>();
  /** Seams that cannot be smooth here, because a patch has no tangent plane or the two overlap. */
  readonly faults: Seam[] = [];
  readonly jets: Map<Sector, SideJet>;
  readonly tangents = new Map<Ray, Vec3>();
  /** The smooth seams that tie two twists together. */
  readonly links: Ray[];
  readonly budget: number;

  constructor(
    readonly vertex: Vertex,
    readonly setting: Setting,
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
  derivative(sector: Sector, slot: number): Vec3 {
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
}

/** The mean of unit vectors whose signs mean nothing. */
function meanDirection(directions: Vec3[]): Vec3 {
  return unit(directions.reduce((sum, own) => addScaled(sum, own, dot(sum, own) < 0 ? -1 : 1), ZERO));
}
