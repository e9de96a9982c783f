// The part of the skin that belongs to one solid.
import { listAt } from '../../math/lists.js';
import { addScaled } from '../../math/vec3.js';
import { capFaceOf, shapeCapFace, type CapFace } from './cap.js';
import { PairMap, type Node, type Stretch } from './clip.js';
import { coneOf, crotchToward, type Cone } from './crotch.js';
import { layoutOf } from './layout.js';
import { newRun, reversed, type Quad, type Run } from './net.js';
import { arcRail, type Spot } from './rails.js';
import { carrierOf, type Solid } from './solid.js';

/** A link as one of its solids sees it. */
interface Limb {
  far: Solid;
  /** Whether the far solid has no other link. */
  isLast: boolean;
}

/** A joint, and the link's number among that joint's own. */
export interface End {
  joint: Joint;
  link: number;
}

export class Joint {
  /** The factor on the sphere, and how far the mouths' curvature parameters are taken to 1. Both keep the solid inside. */
  swell = 1;
  rounding = 0;
  /** A cap that folds is tried with none. */
  lead = 0.25;
  readonly mouths: Run[][];
  readonly quads: Quad[];
  private readonly faces: CapFace[];
  private readonly arcs: (Stretch & { run: Run })[] = [];
  /** The links whose mouths a node is on. */
  private readonly owners = new Map<Node, number[]>();
  private readonly mouthSides: Stretch[][];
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
    const runOf = (side: Stretch): Run => {
      const { from, to } = side;
      const twin = runs.get(to, from);
      if (twin) return reversed(twin);
      this.arcs.push({ ...side, run: runs.set(from, to, newRun(from, to)) });
      return runs.get(from, to)!;
    };
    this.faces = faces.map((face) => capFaceOf(face.map(runOf)));
    this.quads = this.faces.flatMap(({ quads }) => quads);
    this.mouths = mouths.map((mouth) => mouth.map(runOf));
    this.mouthSides = mouths;
    this.capNodes = new Set(faces.flat().map(({ from }) => from));
    for (const { from, link } of mouths.flat()) listAt(this.owners, from).push(link!);
    this.shape();
  }

  get radius(): number {
    return this.swell * this.solid.pose.radius;
  }

  /** Whether a mouth borders on the cap alone. */
  isPlain(link: number): boolean {
    return this.mouthSides[link].every(({ from }) => this.owners.get(from)!.length === 1);
  }

  /** The curvature parameters at both ends of each run of a mouth. */
  curvaturesOn(link: number): number[][] {
    return this.mouthSides[link].map((side) => this.curvaturesOf(side));
  }

  shape(): void {
    const { centre, directions } = this.solid.pose;
    const [carry, cones] = [carrierOf(this.solid), this.limbs.map(({ far }) => coneOf(this.solid, far))];
    const rooms = cones.map((cone, link) => this.roomOn(link, cone));
    const spotOf = (node: Node): Spot => {
      const direction = node.vertex === undefined ? carry(node.direction) : directions[node.vertex];
      const links = this.capNodes.has(node) ? [] : this.owners.get(node)!;
      const { height, normal } = crotchToward(direction, links, cones, rooms);
      return { position: addScaled(centre, direction, height * this.radius), normal };
    };
    for (const arc of this.arcs) arc.run.edge.rail = arcRail(spotOf(arc.from), spotOf(arc.to), this.curvaturesOf(arc));
    for (const face of this.faces) shapeCapFace(face, centre, this.lead);
  }

  private curvaturesOf({ from, to, isCrotch }: Stretch): number[] {
    return [from, to].map((node) => {
      const isKept = !this.owners.has(node);
      return isCrotch ? 1 : isKept ? node.curvature : node.curvature ** (1 - this.rounding);
    });
  }

  /** How far along a link a crotch may lie, in radii. */
  private roomOn(link: number, { length }: Cone): number {
    const [{ far, isLast }, { radius }] = [this.limbs[link], this.solid.pose];
    return (length * (isLast ? 0.75 : (0.8 * radius) / (radius + far.pose.radius))) / this.radius;
  }
}
