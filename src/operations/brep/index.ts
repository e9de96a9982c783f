// Any model as CAD faces: those that it was cut from, or else one for each patch.
import { partOfTrack, reverseTrack, trackPoint, trackRange, type Track } from '../../curves/track.js';
import { IDENTITY } from '../../math/affine.js';
import { distance, mean, pointAt, type Vec3 } from '../../math/vec3.js';
import { assemblyOf } from '../../model/assembly.js';
import type { BrepEdge } from '../../model/brep.js';
import type { Model } from '../../model/model.js';
import { COLLAPSED, UseIndex } from '../../model/topology.js';
import type { NurbsSurface } from '../../patches/nurbs.js';
import type { Steps } from '../../steps.js';
import { bodiesOf, type PatchFace } from './bodies.js';
import type { OutlinedBrep, OutlinedPart } from './faces.js';
import { fitPatch } from './fit.js';
import { exactSurface, knotsAt, sideTrack } from './patch-nurbs.js';
import { isSimilarity, rigidlyPlaced } from './rigid.js';
import { standardPart } from './standard-surface.js';

export interface Conversion {
  /** All its placements are rigid, and all its surfaces standard. */
  brep: OutlinedBrep;
  /** How many faces were fitted, and the greatest error among them. */
  fitted: number;
  error: number;
}

const PATCHES_PER_STEP = 16;

export function* brepOfModel(model: Model, accuracy: number): Steps<Conversion> {
  const { brep } = model.source;
  if (brep?.parts.every(({ placements }) => placements.every(({ map }) => isSimilarity(map))))
    return { brep: { ...brep, parts: brep.parts.map(standardPart).flatMap(rigidlyPlaced) }, fitted: 0, error: 0 };

  const whole = { name: '', patches: [0, model.patchCount] as const, placements: [{ name: '', map: IDENTITY }] };
  const uses = new UseIndex(model.structure.topology);
  const parts: OutlinedPart[] = [];
  let [fitted, error, gap] = [0, 0, 0];
  for (const [part, { name, patches, placements }] of (model.structure.parts ?? [whole]).entries()) {
    const stretch = assemblyOf(model.structure)?.parts[part].stretch ?? 1;
    const builder = new PartBuilder(model, uses);
    for (let patch = patches[0]; patch < patches[1]; patch++) {
      if (patch % PATCHES_PER_STEP === 0) yield { done: patch / model.patchCount, step: 'fitting' };
      const exact = exactSurface(model, patch);
      const own = exact ? { surface: exact, error: 0 } : fitPatch(model.spans(patch), accuracy / stretch);
      [fitted, error] = [fitted + +!exact, Math.max(error, stretch * own.error)];
      builder.addFace(patch, own.surface);
    }
    const { vertices, edges, faces } = builder;
    parts.push(...rigidlyPlaced({ name, placements: [...placements], vertices, edges, ...bodiesOf(model, faces) }));
    gap = Math.max(gap, stretch * builder.gap);
  }
  yield { done: 1, step: 'fitting' };
  // Each face may be off by the error, on either side of an edge.
  return { brep: { parts, tolerance: Math.max(2 * error, 1.5 * gap, 1e-9 * model.size) }, fitted, error };
}

function pointAlong(track: Track, share: number): Vec3 {
  const [from, to] = trackRange(track);
  return trackPoint(track, (1 - share) * from + share * to);
}

/** Gives each edge and corner of the model the shape that it has on the first face that uses it. */
class PartBuilder {
  readonly vertices: Vec3[] = [];
  readonly edges: BrepEdge[] = [];
  readonly faces: PatchFace[] = [];
  /** How far the later faces lie from those. */
  gap = 0;
  private readonly vertexOf = new Map<number, number>();
  private readonly edgeOf = new Map<number, number>();

  constructor(
    private readonly model: Model,
    private readonly uses: UseIndex,
  ) {}

  addFace(patch: number, surface: NurbsSurface): void {
    const { topology, patchColors } = this.model.structure;
    const { sideStart, useEdge, useEnd, edgeKind } = topology;
    const [loop, outline]: [number[], [number, number][]] = [[], [knotsAt(surface, 0, 0)]];
    for (let side = 0; side < 4; side++) {
      const track = sideTrack(surface, side);
      const [from, to] = trackRange(track);
      const at = (share: number): number => (1 - share) * from + share * to;
      for (let use = sideStart[4 * patch + side]; use < sideStart[4 * patch + side + 1]; use++) {
        outline.push(knotsAt(surface, side, useEnd[use]));
        if (edgeKind[useEdge[use] >> 1] === COLLAPSED) continue;
        loop.push(this.edge(useEdge[use], partOfTrack(track, at(this.uses.start(use)), at(useEnd[use]))));
      }
    }
    // A patch that is a single point has no area to lose.
    if (loop.length === 0) return;
    const color = patchColors && mean([0, 1, 2, 3].map((corner) => pointAt(patchColors, 4 * patch + corner)));
    const face = { label: `patch ${patch + 1}`, body: 0, isReversed: false, loops: [loop], color };
    this.faces.push({ ...face, surface: { type: 'nurbs', ...surface }, outline, patch });
  }

  /** `curve` runs as the directed edge does. */
  private edge(directed: number, curve: Track): number {
    const { edgeCorners } = this.model.structure.topology;
    const [start, end] = [0, 1].map((k) => this.vertex(edgeCorners[directed ^ k], pointAlong(curve, k)));
    const known = this.edgeOf.get(directed);
    if (known === undefined) {
      const added = 2 * (this.edges.push({ start, end, curve }) - 1);
      this.edgeOf.set(directed, added).set(directed ^ 1, added ^ 1);
      return added;
    }
    const first = this.edges[known >> 1].curve;
    const alike = known & 1 ? reverseTrack(first) : first;
    for (const share of [0.2, 0.5, 0.8]) this.widen(pointAlong(alike, share), pointAlong(curve, share));
    return known;
  }

  private vertex(corner: number, point: Vec3): number {
    if (!this.vertexOf.has(corner)) this.vertexOf.set(corner, this.vertices.push(point) - 1);
    const vertex = this.vertexOf.get(corner)!;
    this.widen(this.vertices[vertex], point);
    return vertex;
  }

  private widen(a: Vec3, b: Vec3): void {
    this.gap = Math.max(this.gap, distance(a, b));
  }
}
