// Deflections and moments from a solution.
import { clamp, type Vec3 } from '../../math/vec3.js';
import type { Steps } from '../../steps.js';
import { JET, stationAt, type Station } from './basis.js';
import { deflectionJet, quadPoint } from './element.js';
import type { PlatePeak, PlateSample } from './index.js';
import type { Spot } from './locate.js';
import { quadOf, type PlateMesh } from './mesh.js';

const CORNERS = [stationAt(0, 0), stationAt(1, 0), stationAt(1, 1), stationAt(0, 1)];
const INSIDE = [0.25, 0.5, 0.75].flatMap((u) => [0.25, 0.5, 0.75].map((v) => stationAt(u, v)));
/** How many elements are searched for the greatest deflection. */
const CANDIDATES = 8;

interface Survey {
  greatestDeflection: PlatePeak;
  greatestMoment: PlatePeak;
  /** The greater principal moment at each node, by size. */
  nodeMoments: number[];
}

/** The principal moment of greater size, with its sign. */
function principalOf([xx, yy, xy]: Vec3): number {
  return (xx + yy) / 2 + (xx + yy < 0 ? -1 : 1) * Math.hypot((xx - yy) / 2, xy);
}

export class Field {
  /** `weights` are those for a rigidity of 1. */
  constructor(
    private readonly mesh: PlateMesh,
    private readonly weights: Float64Array[],
    private readonly rigidity: number,
    private readonly poisson: number,
  ) {}

  /** The mean over the elements that meet at a place, since curvature jumps between them. */
  sample(spots: Spot[]): PlateSample {
    const mean = new Float64Array(JET);
    for (const { element, u, v } of spots)
      this.jetAt(element, stationAt(u, v)).forEach((value, k) => (mean[k] += value / spots.length));
    const [deflection, slopeX, slopeY] = mean.map((value) => value / this.rigidity);
    return { deflection, slope: [slopeX, slopeY], moments: this.momentsOf(mean) };
  }

  *survey(): Steps<Survey> {
    const { nodes, elements, plane } = this.mesh;
    const [sums, counts] = [nodes.map(() => new Float64Array(JET)), new Uint32Array(nodes.length)];
    const deepest = elements.map((_, element) => ({ element, u: 0, v: 0, depth: 0 }));
    let greatestMoment = { value: 0, position: plane.lift(nodes[0]) };
    for (let element = 0; element < elements.length; element++) {
      if (element % 512 === 0) yield { done: element / elements.length, step: 'finding moments' };
      [...CORNERS, ...INSIDE].forEach((station, k) => {
        const [jet, { u, v }] = [this.jetAt(element, station), station];
        if (Math.abs(jet[0]) > deepest[element].depth) deepest[element] = { element, u, v, depth: Math.abs(jet[0]) };
        if (k < 4) {
          counts[elements[element][k]]++;
          jet.forEach((value, i) => (sums[elements[element][k]][i] += value));
        } else {
          const value = principalOf(this.momentsOf(jet));
          if (Math.abs(value) > Math.abs(greatestMoment.value))
            greatestMoment = { value, position: this.positionOf({ element, u, v }) };
        }
      });
    }
    const nodeMoments = sums.map((sum, node) => {
      const value = principalOf(this.momentsOf(sum)) / counts[node];
      if (Math.abs(value) > Math.abs(greatestMoment.value))
        greatestMoment = { value, position: plane.lift(nodes[node]) };
      return Math.abs(value);
    });
    const greatestDeflection = deepest
      .sort((a, b) => b.depth - a.depth)
      .slice(0, CANDIDATES)
      .map((spot) => this.climb(spot))
      .reduce((best, own) => (Math.abs(own.value) > Math.abs(best.value) ? own : best));
    return { greatestDeflection, greatestMoment, nodeMoments };
  }

  /** A compass search for the greatest deflection within one element. */
  private climb({ element, u, v }: Spot): PlatePeak {
    const valueAt = (s: number, t: number): number => this.jetAt(element, stationAt(s, t))[0] / this.rigidity;
    let value = valueAt(u, v);
    for (let step = 0.25, tries = 0; step > 1e-6 && tries < 200; tries++) {
      const before = value;
      for (let k = 0; k < 4; k++) {
        const [s, t] = [clamp(u + step * [1, -1, 0, 0][k]), clamp(v + step * [0, 0, 1, -1][k])];
        const other = valueAt(s, t);
        if (Math.abs(other) > Math.abs(value)) [u, v, value] = [s, t, other];
      }
      if (value === before) step /= 2;
    }
    return { value, position: this.positionOf({ element, u, v }) };
  }

  private jetAt(element: number, station: Station): Float64Array {
    return deflectionJet(quadOf(this.mesh, element), this.weights[element], station);
  }

  private momentsOf(jet: Float64Array): Vec3 {
    return [-jet[3] - this.poisson * jet[5], -jet[5] - this.poisson * jet[3], (this.poisson - 1) * jet[4]];
  }

  private positionOf({ element, u, v }: Spot): Vec3 {
    return this.mesh.plane.lift(quadPoint(quadOf(this.mesh, element), u, v));
  }
}
