// The Catmull-Clark limit surface of a cage seldom folds. So the repair starts on it and walks out to the cage's
// vertices while it lowers the faces' scores. Only normals, tangents and handle lengths change for good, so the surface
// stays G1 and still passes through the vertices.
import type { Steps } from '../../steps.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { addScaled, signedAngle, type Vec3 } from '../../math/vec3.js';
import { FaceEnergy, SectorDescent } from './descent.js';
import { fillFace } from './fill.js';
import type { Fills } from './fills.js';
import { limitFrame } from './restart.js';
import { failsAt, scoreFill, type Score } from './score.js';
import { isSmooth, patchCountOf, type Face, type Node, type Wireframe } from './wireframe.js';

const [SWEEPS, WALK, RETRY_PATCHES] = [40, 20, 200];
const STEP = 'repairing folds';
/** The share of the progress at which each round ends. */
const ROUND_ENDS = [0.9, 0.95, 1];

/** A node's normals and handles at one time. */
export interface Pose {
  normals: Vec3[];
  tangents: Vec3[];
  reaches: number[];
}

export interface Repair {
  /** The nodes that changed, with their poses before. */
  changed: Map<Node, Pose>;
  folded: Face[];
  /** Whether the limit kept failing faces out of the repair. */
  limited: boolean;
}

export function poseOf({ sectors, handles }: Node): Pose {
  return {
    normals: sectors.map((s) => s.normal),
    tangents: handles.map((h) => h.tangent),
    reaches: handles.map((h) => h.reach),
  };
}

export function setPose({ sectors, handles }: Node, { normals, tangents, reaches }: Pose): void {
  sectors.forEach((sector, i) => (sector.normal = normals[i]));
  handles.forEach((handle, j) => ([handle.tangent, handle.reach] = [tangents[j], reaches[j]]));
}

const scoreFace = (face: Face): Score => scoreFill(fillFace(face), face.apex >= 0);
const facesAt = (node: Node): Face[] => node.sectors.flatMap((sector) => sector.faces);
const nodesOf = (face: Face): Node[] => face.handles.map((handle) => handle.node);

/** The nodes under repair and the faces round them, which may hold at most `room` patches. */
class Region {
  readonly nodes = new Map<Node, Pose>();
  readonly descents: SectorDescent[] = [];
  readonly faces = new Set<Face>();
  limited = false;

  constructor(private room: number) {}

  admit(node: Node): void {
    if (this.nodes.has(node)) return;
    const fresh = facesAt(node).filter((face) => !this.faces.has(face));
    // Every handle of a face refills all of it, so a large polygon costs more than its patches.
    const cost = fresh.reduce((total, face) => total + patchCountOf(face) * Math.ceil(face.handles.length / 8), 0);
    if (cost > this.room) return void (this.limited = true);
    this.room -= cost;
    this.nodes.set(node, poseOf(node));
    for (const face of fresh) this.faces.add(face);
    for (const sector of node.sectors) this.descents.push(new SectorDescent(sector));
  }
}

/** Repairs the faces that fold or nearly do, the worst first, within a region of at most `limit` patches. */
export function* repairFolds({ nodes, faces }: Wireframe, fills: Fills, limit: number): Steps<Repair> {
  const repair: Repair = { changed: new Map(), folded: [], limited: false };
  const failing = (among: Iterable<Face>, limit: number): Face[] =>
    [...among]
      .filter((face) => fills.fails(face, limit))
      .sort((a, b) => fills.score(a).jacobian - fills.score(b).jacobian || a.index - b.index);
  // Only these, and those that the repair changes, can fold.
  const doubtful = new Set(failing(faces, 0.5));

  // The descent may end in a local minimum. Another, on the few faces that still fold, starts from better neighbours.
  let suspects = [...[...doubtful].flatMap(nodesOf), ...nodes.filter(isTangled)];
  for (let round = 0; round < ROUND_ENDS.length && suspects.length > 0 && !repair.limited; round++) {
    const region = new Region(round === 0 ? limit : Math.min(limit, RETRY_PATCHES));
    for (const node of suspects) region.admit(node);
    const [from, to] = [ROUND_ENDS[round - 1] ?? 0, ROUND_ENDS[round]];
    if (region.nodes.size > 0)
      for (const done of descend(region)) yield { done: from + done * (to - from), step: STEP };
    keepImprovements(region, nodes.length, fills);
    for (const face of region.faces) doubtful.add(face);
    for (const [node, before] of region.nodes) if (!repair.changed.has(node)) repair.changed.set(node, before);
    repair.limited = round === 0 && region.limited;
    suspects = failing(doubtful, 1).flatMap(nodesOf);
  }
  yield { done: 1, step: STEP };
  return { ...repair, folded: failing(doubtful, 1) };
}

/** Whether a smooth vertex's tangents fail to go round it exactly once. */
function isTangled(node: Node): boolean {
  const { handles, sectors } = node;
  if (!isSmooth(node) || handles.length < 3) return false;
  const turning = handles.reduce(
    (total, { tangent }, j) => total + signedAngle(handles.at(j - 1)!.tangent, tangent, sectors[0].normal),
    0,
  );
  return Math.abs(turning - 2 * Math.PI) > 1;
}

function* descend(region: Region): Generator<number> {
  const walkers = [...region.nodes.keys()]
    .filter(isSmooth)
    .map((node) => ({ node, home: node.position, ...limitFrame(node.sectors[0]) }));
  for (const { node, normal, tangents } of walkers) {
    const { normals, tangents: kept } = poseOf(node);
    setPose(node, { normals: normal ? [normal] : normals, tangents: tangents ?? kept, reaches: kept.map(() => 1 / 3) });
  }
  const energies = new Map<Face, FaceEnergy>();
  const energyOf = (face: Face): FaceEnergy =>
    energies.get(face) ?? energies.set(face, new FaceEnergy(face)).get(face)!;

  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    yield sweep / SWEEPS;
    for (const { node, home, offset } of walkers)
      node.position = addScaled(home, offset, Math.max(0, 1 - sweep / WALK));
    for (const energy of energies.values()) energy.update();
    for (const face of [...region.faces]) {
      if (failsAt(energyOf(face).score, 0.2)) for (const node of nodesOf(face)) region.admit(node);
    }
    for (const face of region.faces) energyOf(face);
    for (const descent of region.descents) descent.measure(energyOf);
    for (const descent of region.descents) descent.step(0.3 * 0.935 ** sweep);
  }
}

/** Undoes each connected part of the region that ended worse than it began, and brings `fills` up to date. */
function keepImprovements(region: Region, nodeCount: number, fills: Fills): void {
  const parts = new DisjointSets(nodeCount);
  const results = [...region.faces].map((face) => {
    const active = nodesOf(face).filter((node) => region.nodes.has(node));
    for (const node of active) parts.join(node.index, active[0].index);
    return { face, node: active[0].index, score: scoreFace(face) };
  });
  const gains = new Float64Array(nodeCount);
  const price = ({ energy }: Score): number => (Number.isFinite(energy) ? energy : 1e9);
  for (const { face, node, score } of results) gains[parts.find(node)] += price(fills.score(face)) - price(score);
  for (const { face, node } of results) if (gains[parts.find(node)] > 0) fills.refill(face);
  for (const [node, before] of region.nodes) {
    if (gains[parts.find(node.index)] > 0) continue;
    setPose(node, before);
    region.nodes.delete(node);
  }
}
