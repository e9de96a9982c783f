// The part of the skin that belongs to one solid.
import { addScaled, angle, clamp, distance, reject, sub, unit, type Vec3 } from '../../math/vec3.js';
import { capFaceOf, shapeCapFace, type CapFace } from './cap.js';
import { PairMap, type Node, type Stretch } from './clip.js';
import { layoutOf } from './layout.js';
import { newRun, reversed, type Quad, type Run } from './net.js';
import { arcRail, type Knob } from './rails.js';
import { carrierOf, type Solid } from './solid.js';

/** A link as one of its solids sees it. */
export interface Limb {
  far: Solid;
  /** Whether the far solid has no other link. */
  isLast: boolean;
}

/** The cone that touches the spheres at both ends of a link. */
export interface Cone {
  axis: Vec3;
  length: number;
  /** The sine of the angle by which it narrows. */
  taper: number;
}

export function coneOf({ pose: near }: Solid, { pose: far }: Solid): Cone {
  const length = distance(near.centre, far.centre);
  return {
    axis: unit(sub(far.centre, near.centre)),
    length,
    taper: clamp((near.radius - far.radius) / length, -0.95, 0.95),
  };
}

/** How far a crotch's fillet runs along each link, in radii. */
export const FILLET = 0.45;

export class Joint {
  /** The factor on the sphere, and how far the cuts' curvature parameters are taken to 1. Both keep the solid inside. */
  swell = 1;
  rounding = 0;
  readonly mouths: Run[][];
  readonly quads: Quad[];
  private readonly faces: CapFace[];
  private readonly arcs: (Stretch & { run: Run })[] = [];
  /** The links whose mouths a node is on. */
  private readonly owners = new Map<Node, number[]>();
  private readonly mouthNodes: Node[][];
  private readonly capNodes: Set<Node>;

  constructor(
    readonly solid: Solid,
    readonly limbs: readonly Limb[],
  ) {
    const { faces, mouths } = layoutOf(
      solid,
      limbs.map(({ far }) => coneOf(solid, far).axis),
    );
    const runs = new PairMap<Run>();
    const runOf = ({ from, to }: Stretch): Run => {
      const twin = runs.get(to, from);
      if (twin) return reversed(twin);
      this.arcs.push({ from, to, run: runs.set(from, to, newRun(from, to)) });
      return runs.get(from, to)!;
    };
    this.faces = faces.map((face) => capFaceOf(face.map(runOf)));
    this.quads = this.faces.flatMap(({ quads }) => quads);
    this.mouths = mouths.map((mouth) => mouth.map(runOf));
    this.mouthNodes = mouths.map((mouth) => mouth.map(({ from }) => from));
    this.capNodes = new Set(faces.flat().map(({ from }) => from));
    for (const { from, link } of mouths.flat()) this.owners.set(from, [...(this.owners.get(from) ?? []), link!]);
    this.shape();
  }

  get radius(): number {
    return this.swell * this.solid.pose.radius;
  }

  /** Whether a mouth borders on the cap alone. */
  isPlain(link: number): boolean {
    return this.mouthNodes[link].every((node) => this.owners.get(node)!.length === 1);
  }

  /** The curvature parameter at the start of each run of a mouth. */
  curvaturesOn(link: number): number[] {
    return this.mouthNodes[link].map((node) => this.curvatureAt(node));
  }

  shape(): void {
    const { centre, directions } = this.solid.pose;
    const [carry, cones] = [carrierOf(this.solid), this.limbs.map(({ far }) => coneOf(this.solid, far))];
    const knobOf = (node: Node): Knob => {
      const direction = node.vertex === undefined ? carry(node.direction) : directions[node.vertex];
      const links = this.capNodes.has(node) ? [] : this.owners.get(node)!;
      const { height, normal } = this.crotchToward(direction, links, cones);
      return {
        position: addScaled(centre, direction, height * this.radius),
        normal,
        curvature: this.curvatureAt(node),
      };
    };
    for (const { from, to, run } of this.arcs) run.edge.rail = arcRail(knobOf(from), knobOf(to));
    for (const face of this.faces) shapeCapFace(face, centre);
  }

  private curvatureAt(node: Node): number {
    const isKept = node.vertex !== undefined && this.capNodes.has(node);
    return isKept ? node.curvature : node.curvature ** (1 - this.rounding);
  }

  /**
   * A crotch stands off the sphere, at 1 / sqrt(1 - k sin² δ) radii, where δ is the angle from the circle in which a
   * cone touches the sphere. With k = 1 that is the ellipse where two cones meet; a greater k leaves room for a fillet.
   */
  private crotchToward(direction: Vec3, links: number[], cones: Cone[]): { height: number; normal: Vec3 } {
    if (links.length < 2) return { height: 1, normal: direction };
    const depthIn = (link: number, toward: number): number =>
      Math.max(0, Math.acos(Math.max(cones[link].taper, 0)) - toward);
    const boldness = (a: number, b: number): number => {
      const half = angle(cones[a].axis, cones[b].axis) / 2;
      const square = (Math.sin(depthIn(a, half)) ** 2 + Math.sin(depthIn(b, half)) ** 2) / 2;
      const wanted = (1 + FILLET * Math.sqrt(square)) / Math.sqrt(1 - square);
      const room = Math.min(this.roomOn(a, cones[a]), this.roomOn(b, cones[b])) / Math.cos(half);
      return square < 1e-6 ? 1 : (1 - Math.max(1, Math.min(wanted, room)) ** -2) / square;
    };
    const k = Math.min(...links.flatMap((a, i) => links.slice(0, i).map((b) => boldness(a, b)))) / links.length;
    const depths = links.map((link) => depthIn(link, angle(direction, cones[link].axis)));
    const level = Math.max(
      0.005,
      depths.reduce((rest, depth) => rest - k * Math.sin(depth) ** 2, 1),
    );
    const normal = links.reduce(
      (tilted, link, i) =>
        addScaled(tilted, unit(reject(cones[link].axis, direction)), (-k * Math.sin(2 * depths[i])) / (2 * level)),
      direction,
    );
    return { height: 1 / Math.sqrt(level), normal: unit(normal) };
  }

  /** How far along a link a crotch may lie, in radii. */
  private roomOn(link: number, { length }: Cone): number {
    const [{ far, isLast }, { radius }] = [this.limbs[link], this.solid.pose];
    return (length * (isLast ? 0.75 : (0.8 * radius) / (radius + far.pose.radius))) / this.radius;
  }
}
