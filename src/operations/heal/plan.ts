// Decides what must change: as little as will let the faulty seams close.
import { DEGREE } from '../../math/vec3.js';
import { isFaulty, widthOf, type Seam } from './seam.js';
import { LEVER } from './setting.js';
import { verticesOf, type Vertex } from './vertices.js';

export interface Plan {
  vertices: readonly Vertex[];
  moving: ReadonlySet<Vertex>;
  /** Those that are made anew, because they are faulty or end at a moving vertex. */
  seams: readonly Seam[];
  /** How far healing each of them may fairly move the surface. */
  budgets: ReadonlyMap<Seam, number>;
}

export function planFor(all: readonly Seam[], poles: ReadonlySet<number>, strip: number, rounding: number): Plan {
  const vertices = verticesOf(all, poles);
  const seamsAt = ({ rays }: Vertex): Seam[] => rays.flatMap(({ seam }) => seam ?? []);
  const endsOf = new Map(all.map((seam): [Seam, Vertex[]] => [seam, []]));
  for (const vertex of vertices) for (const seam of seamsAt(vertex)) endsOf.get(seam)!.push(vertex);
  const faultOf = (seam: Seam): number =>
    Math.max(seam.gap, seam.isSmooth ? seam.kink * DEGREE * LEVER * strip * widthOf(seam) : 0, 1e-6 * widthOf(seam));

  /** The greatest fault that each moving vertex answers to. */
  const moving = new Map<Vertex, number>();
  for (const vertex of vertices) {
    const faulty = seamsAt(vertex).filter((seam) => isFaulty(seam, rounding));
    if (faulty.length > 0) moving.set(vertex, Math.max(...faulty.map(faultOf)));
  }
  // A sound seam whose sides run at different speeds must be brought into step all along, far end included.
  for (const [vertex, fault] of moving) {
    const ends = seamsAt(vertex).flatMap((seam) => (seam.drift > rounding ? endsOf.get(seam)! : []));
    for (const end of ends) if (!moving.has(end)) moving.set(end, fault);
  }
  const seams = all.filter((seam) => endsOf.get(seam)!.some((end) => moving.has(end)));
  const budgetOf = (seam: Seam): number => Math.max(...endsOf.get(seam)!.map((end) => moving.get(end) ?? 0));
  return {
    vertices,
    moving: new Set(moving.keys()),
    seams,
    budgets: new Map(seams.map((seam) => [seam, budgetOf(seam)])),
  };
}
