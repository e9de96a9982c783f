// One attempt at healing a set of seams: first their vertices, then each seam, then each patch.
import { MAX_DEGREE } from '../../math/bernstein.js';
import type { Patch } from '../../patches/kind.js';
import type { NurbsSurface } from '../../patches/nurbs.js';
import type { Steps } from '../../steps.js';
import { Corner } from './corner.js';
import { keptEnd, type End } from './ends.js';
import type { Plan } from './plan.js';
import { bordersOf } from './ribbon.js';
import { weightsFor } from './seam-weights.js';
import type { Seam, Stretch } from './seam.js';
import type { Setting } from './setting.js';
import { Sheet } from './sheet.js';
import { settleTwists } from './twists.js';
import type { Ray, Vertex } from './vertices.js';
import type { Weights } from './weights.js';

/** The changed patches, or the seams that stand in the way and why. */
interface Attempt {
  changed: Map<number, Patch>;
  faults: Map<Seam, string>;
}

const isFree = ({ rays, poles }: Vertex): boolean => poles.length === 0 && rays.filter(({ seam }) => seam).length === 1;

export function* mend(
  { vertices, moving, seams }: Plan,
  surfaceOf: (patch: number) => NurbsSurface,
  setting: Setting,
): Steps<Attempt> {
  const ends = new Map(seams.map((seam): [Seam, (End | undefined)[]] => [seam, [undefined, undefined]]));
  const corners = new Map<Vertex, Corner>();
  const [changed, faults] = [new Map<number, Patch>(), new Map<Seam, string>()];
  for (const vertex of vertices) {
    if (isFree(vertex)) continue;
    const corner = moving.has(vertex) ? new Corner(vertex, setting) : undefined;
    if (corner) corners.set(vertex, corner);
    for (const seam of corner?.faults ?? []) faults.set(seam, 'a patch is degenerate at its end');
    for (const ray of vertex.rays)
      if (ends.has(ray.seam!)) ends.get(ray.seam!)![ray.end] = corner?.ends.get(ray) ?? keptEnd(setting.patches, ray);
    yield { done: 0, step: 'healing seams' };
  }
  const weights = new Map<Seam, Weights>();
  for (const seam of seams) {
    if (!seam.isSmooth || faults.has(seam)) continue;
    const own = weightsFor(seam, ends.get(seam)!, setting);
    if (own) weights.set(seam, own);
    else faults.set(seam, 'the patches are degenerate or overlap along it');
    yield { done: (0.1 * weights.size) / seams.length, step: 'healing seams' };
  }
  if (faults.size > 0) return { changed, faults };
  const isOtherFree = ({ seam, end }: Ray): boolean => !ends.get(seam!)![1 - end];
  for (const corner of corners.values()) settleTwists(corner, (seam) => weights.get(seam)!, isOtherFree);

  const stops = setting.patches.map((): number[][] => [[], [], [], []]);
  for (const { sectors } of vertices)
    for (const { stretch } of sectors) stops[stretch.patch][stretch.side].push(stretch.from);
  const sheets = new Map<number, Sheet>();
  const reserve = (stretch: Stretch): Sheet => {
    const { patch } = stretch;
    if (!sheets.has(patch)) sheets.set(patch, new Sheet(surfaceOf(patch), setting.strip, stops[patch]));
    sheets.get(patch)!.reserve(stretch);
    return sheets.get(patch)!;
  };
  for (const [{ poles }, { position }] of corners) {
    for (const id of poles) {
      const stretch = { patch: id >> 2, side: id & 3, from: 0, to: 1 };
      reserve(stretch).add({ stretch, degree: 0, joints: [], curve: () => position });
    }
  }
  const pairs = seams.map(({ stretches }) => stretches.map(reserve));
  for (const [i, seam] of seams.entries()) {
    bordersOf(seam, pairs[i], ends.get(seam)!, weights.get(seam), setting).forEach((border, k) =>
      pairs[i][k].add(border),
    );
    if (pairs[i].some(({ degrees }, k) => degrees[seam.stretches[k].side & 1] > MAX_DEGREE))
      faults.set(seam, `it would take a degree above ${MAX_DEGREE}`);
    yield { done: 0.1 + (0.4 * i) / seams.length, step: 'healing seams' };
  }
  if (faults.size > 0) return { changed, faults };

  for (const [patch, sheet] of sheets) {
    changed.set(patch, sheet.build());
    yield { done: 0.5 + (0.5 * changed.size) / sheets.size, step: 'healing seams' };
  }
  return { changed, faults };
}
