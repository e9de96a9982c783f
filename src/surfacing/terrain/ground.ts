import { PatchloomError, rounded } from '../../errors.js';
import { boxOf } from '../../math/box.js';
import type { Patch } from '../../patches/kind.js';
import { trianglePatch } from '../../patches/triangle.js';
import { finish, type Steps } from '../../steps.js';
import { NET } from './element.js';
import type { TerrainOptions } from './options.js';
import { extentOf, planOf, sitePoints, sitesOf, type Samples, type Sites } from './sites.js';
import { ThinPlate } from './thin-plate.js';
import { lastEdge, nextEdge, planDistance, triangulate, turnOf, type Triangulation } from './triangulate.js';

/** The quartic Bernstein polynomials at a triangle's centre. */
const AT_CENTRE = [1, 4, 6, 4, 1, 4, 12, 12, 4, 6, 12, 6, 4, 4, 1].map((count) => count / 81);

/** The triangles under some samples, which then carry a surface through them wherever they move. */
export class Ground {
  readonly mesh: Triangulation;
  readonly sites: Sites;
  /** The sites as they were given. The mesh's plan is relative to the first, in units of `unit`. */
  private readonly given: Float64Array;
  private readonly unit: number;
  private plate?: ThinPlate;

  constructor(
    private readonly samples: Samples,
    { mergeDistance, borderSegments }: TerrainOptions,
    warnings: string[],
  ) {
    this.sites = sitesOf(samples, mergeDistance, warnings);
    const given = (this.given = sitePoints(this.sites, samples.points));
    // A power of two costs no digits.
    this.unit = 2 ** Math.round(Math.log2(extentOf(given)));
    this.mesh = triangulate(
      planOf(given).map((x, at) => (x - given[at % 2]) / this.unit),
      borderSegments,
    );
  }

  /** The Bézier points of the triangles, as east, north and height. The factor is large, and is not kept. */
  *firstNets(warnings: string[]): Steps<Float64Array> {
    const nets = yield* this.solve(new ThinPlate(this.mesh), this.given);
    this.reportOvershoot(nets, warnings);
    return nets;
  }

  /** The same for moved samples. A move sideways is spread as the heights are, so the triangles need not change. */
  movedNets(points: Float64Array): Float64Array {
    return finish(this.solve((this.plate ??= new ThinPlate(this.mesh)), sitePoints(this.sites, points)));
  }

  private *solve(plate: ThinPlate, sites: Float64Array): Steps<Float64Array> {
    const {
      mesh: { plan, corners, siteCount },
      given,
      unit,
    } = this;
    const nets = new Float64Array(15 * corners.length);
    for (let axis = 0; axis < 3; axis++) {
      const values = new Float64Array(siteCount).map(
        (_, i) => sites[3 * i + axis] - (axis < 2 ? given[3 * i + axis] : 0),
      );
      const net = values.some(Boolean) ? yield* plate.through(values) : new Float64Array(nets.length / 3);
      if (!net) throw this.tooThin();
      for (let at = 0; at < net.length; at++) nets[3 * at + axis] = net[at];
      for (let first = 0, at = axis; axis < 2 && first < corners.length; first += 3) {
        const [a, b, c] = [0, 1, 2].map((k) => plan[2 * corners[first + k] + axis]);
        for (const [j, k] of NET) {
          nets[at] += given[axis] + (unit * ((4 - j - k) * a + j * b + k * c)) / 4;
          at += 3;
        }
      }
    }
    return nets;
  }

  /** Names the given point that is nearest to a vertex. */
  private nameNear(vertex: number): string {
    const { plan, siteCount } = this.mesh;
    let nearest = 0;
    for (let site = 1; site < siteCount; site++)
      if (planDistance(plan, site, vertex) < planDistance(plan, nearest, vertex)) nearest = site;
    return this.samples.nameOf(this.sites.items[this.sites.start[nearest]]);
  }

  private tooThin(): PatchloomError {
    const { plan, corners } = this.mesh;
    const thinness = Float64Array.from(corners, (a, edge) => {
      const [b, c] = [corners[nextEdge(edge)], corners[lastEdge(edge)]];
      return planDistance(plan, b, c) ** 2 / turnOf(plan, a, b, c);
    });
    const worst = thinness.reduce((a, b) => Math.max(a, b));
    return new PatchloomError(
      'bad-geometry',
      `the points are too unevenly spaced to solve for: a triangle at ${this.nameNear(corners[thinness.indexOf(worst)])} ` +
        `is ${rounded(worst)} times as long as it is wide; raise the mergeDistance option (--merge-distance)`,
    );
  }

  private reportOvershoot(nets: Float64Array, warnings: string[]): void {
    const { min, max } = boxOf(this.given);
    const { corners, siteCount } = this.mesh;
    let [worst, most, height] = [-1, max[2] - min[2], 0];
    for (let first = 0; most > 0 && first < corners.length; first += 3) {
      // Beyond the points, a slope just goes on.
      if (corners.subarray(first, first + 3).some((vertex) => vertex >= siteCount)) continue;
      const z = AT_CENTRE.reduce((sum, weight, k) => sum + weight * nets[15 * first + 3 * k + 2], 0);
      const beyond = Math.max(z - max[2], min[2] - z);
      if (beyond > most) [worst, most, height] = [first, beyond, z];
    }
    if (worst < 0) return;
    warnings.push(
      `the surface swings to a height of ${rounded(height, 5)} near ${this.nameNear(corners[worst])}, far outside the given ` +
        'ones: close points differ much in height, and the mergeDistance option (--merge-distance) would merge them',
    );
  }
}

/** Turns packed points about (1, 1, 1), so that coordinate k is what coordinate k + `shift` was. */
export const cycled = (points: Float64Array, shift: number): Float64Array =>
  shift % 3 === 0 ? points : points.map((_, at) => points[at - (at % 3) + ((at + shift) % 3)]);

export const patchesOf = (nets: Float64Array): Patch[] =>
  Array.from({ length: nets.length / 45 }, (_, i) => trianglePatch(4, nets.subarray(45 * i, 45 * (i + 1))));
