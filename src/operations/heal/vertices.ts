// Where seams end: the patches' corners that meet there, and the directions that leave.
import { DisjointSets } from '../../math/disjoint-sets.js';
import { sideAfter, sideBefore } from '../../patches/kind.js';
import { extentOf, reversed, sideId, type Seam, type Stretch } from './seam.js';

/** A corner of a patch. Where a seam ends within a side, the patch counts as two corners, which are twins. */
export interface Sector {
  /** The side that leaves along the first ray, at the patch's own speed. */
  stretch: Stretch;
  rays: Ray[];
  twin?: Sector;
}

/** A direction that leaves a vertex: along a seam, along a free side or a pole, or between twins. */
export interface Ray {
  seam?: Seam;
  /** Which end of the seam this is. */
  end: number;
  isPole: boolean;
  /** In the order of the seam's stretches. `extent` turns the patch's speed into the seam's. */
  uses: { sector: Sector; slot: number; extent: number }[];
}

export interface Vertex {
  sectors: Sector[];
  rays: Ray[];
  poles: number[];
}

/** The stretches of a ray's seam, running away from the vertex. */
export const leaving = ({ seam, end }: Ray): Stretch[] => seam!.stretches.map((own) => (end ? reversed(own) : own));

export function verticesOf(seams: readonly Seam[], poles: ReadonlySet<number>): Vertex[] {
  const places = new Map<string, { index: number; id: number; t: number }>();

  const placeOf = (id: number, t: number): number => {
    if (t === 1) return placeOf(sideAfter(id), 0);
    if (!places.has(`${id} ${t}`)) places.set(`${id} ${t}`, { index: places.size, id, t });
    return places.get(`${id} ${t}`)!.index;
  };
  const pairs = [...poles].map((id) => [placeOf(id, 0), placeOf(id, 1)]);
  const seamRays = new Map<string, { ray: Ray; index: number; extent: number }>();
  for (const seam of seams) {
    for (const end of [0, 1]) {
      const ray: Ray = { seam, end, isPole: false, uses: [] };
      const stretches = leaving(ray);
      pairs.push(stretches.map((own) => placeOf(sideId(own), own.from)));
      stretches.forEach((own, index) =>
        seamRays.set(`${sideId(own)} ${own.from} ${Math.sign(own.to - own.from)}`, {
          ray,
          index,
          extent: extentOf(own),
        }),
      );
    }
  }
  const sets = new DisjointSets(places.size);
  for (const [a, b] of pairs) sets.join(a, b);

  const attach = (sector: Sector, id: number, t: number, direction: number): void => {
    const free = { ray: { end: 0, isPole: poles.has(id), uses: [] } as Ray, index: 0, extent: 1 };
    const { ray, index, extent } = seamRays.get(`${id} ${t} ${direction}`) ?? free;
    ray.uses[index] = { sector, slot: sector.rays.push(ray) - 1, extent };
  };
  const vertices = new Map<number, Vertex>();
  for (const { index, id, t } of places.values()) {
    const sectors = (t === 0 ? [1] : [1, -1]).map((direction) => {
      const sector: Sector = { stretch: { patch: id >> 2, side: id & 3, from: t, to: t + direction }, rays: [] };
      attach(sector, id, t, direction);
      return sector;
    });
    if (t === 0) attach(sectors[0], sideBefore(id), 1, -1);
    else {
      const between = { end: 0, isPole: false, uses: sectors.map((sector) => ({ sector, slot: 1, extent: 1 })) };
      for (const sector of sectors) sector.rays.push(between);
      sectors[0].twin = sectors[1];
    }
    const vertex = vertices.get(sets.find(index)) ?? { sectors: [], rays: [], poles: [] };
    vertices.set(sets.find(index), vertex);
    vertex.sectors.push(...sectors);
    if (t === 0 && poles.has(id)) vertex.poles.push(id);
  }
  for (const vertex of vertices.values()) vertex.rays = [...new Set(vertex.sectors.flatMap(({ rays }) => rays))];
  return [...vertices.values()];
}

export const otherRay = ({ sector, slot }: Ray['uses'][number]): Ray => sector.rays[1 - slot];
export const polesBeside = (ray: Ray): number => ray.uses.filter((use) => otherRay(use).isPole).length;
