// Assemblies made of ordinary models, and the same surfaces with each placement baked into patches of its own.
import { compose, determinant, IDENTITY, mapPoint } from '../../src/math/affine.ts';
import { pointAt } from '../../src/math/vec3.ts';
import { Model } from '../../src/model/model.ts';
import { TopologyBuilder } from '../../src/model/topology.ts';
import { CLOSED, range } from './shapes.js';

export const shifted = (x, y, z) => [...IDENTITY.slice(0, 9), x, y, z];
export const scaled = (x, y = x, z = x) => [x, 0, 0, 0, y, 0, 0, 0, z, 0, 0, 0];
export function turned(angle) {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return compose([1, 0, 0, 0, c, s, 0, -s, c, 0, 0, 0], [c, s, 0, -s, c, 0, 0, 0, 1, 0, 0, 0]);
}
export const chain = (...maps) => maps.reduce(compose);

const mapped = (xyz, map) => Float64Array.from(range(xyz.length / 3).flatMap((i) => mapPoint(map, pointAt(xyz, i))));
const patchesOf = (model, map = IDENTITY) =>
  range(model.patchCount)
    .map((patch) => model.patch(patch))
    .map((patch) => ({ ...patch, points: mapped(patch.points, map) }));

/** Each of `parts` is `{ model, maps, own }`: it is kept at `own`, gets two groups and a colour, and stands at `maps`. */
export function assemble(parts) {
  const builder = new TopologyBuilder();
  const [patches, patchGroup, patchShare, patchColors, groups] = [[], [], [], [], []];
  const list = parts.map(({ model, maps, own }, part) => {
    const { cornerCount, edgeCorners, edgeKind, sideStart, useEdge, useEnd } = model.structure.topology;
    const corners = range(cornerCount).map(() => builder.addCorner());
    const edges = Array.from(edgeKind, (kind, e) =>
      builder.addEdge(corners[edgeCorners[2 * e]], corners[edgeCorners[2 * e + 1]], kind),
    );
    for (const side of range(4 * model.patchCount)) {
      const uses = range(sideStart[side + 1] - sideStart[side]).map((k) => sideStart[side] + k);
      builder.addSide(uses.map((use) => [edges[useEdge[use] >> 1] ^ (useEdge[use] & 1), useEnd[use]]));
    }
    const first = patches.length;
    patches.push(...patchesOf(model, own));
    patchShare.push(...model.structure.patchShare);
    for (const patch of range(model.patchCount)) {
      patchGroup.push(2 * part + (patch & 1));
      patchColors.push(...range(4).flatMap(() => [part / 16, 0.5, 1]));
    }
    groups.push({ name: `even ${part}`, material: 'steel' }, { name: `odd ${part}`, material: 'brass' });
    const placements = maps.map((map, k) => ({ name: `place ${k}`, map }));
    return { name: `part ${part}`, patches: [first, patches.length], groups: [2 * part, 2 * part + 2], placements };
  });
  const structure = {
    topology: builder.build(),
    groups,
    patchGroup: Uint32Array.from(patchGroup),
    patchShare: Float64Array.from(patchShare),
    patchUvs: null,
    patchColors: Float64Array.from(patchColors),
    materialLibraries: [],
    parts: list,
  };
  const rebuild = (points) => {
    let at = 0;
    return patches.map((patch) => ({ ...patch, points: points.slice(at, (at += patch.points.length)) }));
  };
  const points = Float64Array.from(patches.flatMap((patch) => [...patch.points]));
  return new Model(patches, structure, { points, lines: new Uint32Array(), rebuild });
}

/** A part for each placement. Those that were mirrored are inside out. */
export const bake = (parts) =>
  assemble(
    parts.flatMap(({ model, maps, own = IDENTITY }) =>
      maps.map((map) => ({ model, own: compose(map, own), maps: [IDENTITY] })),
    ),
  );

/** For each placement, -1 if it mirrors. */
export const signsOf = (parts) => parts.flatMap(({ maps }) => maps.map((map) => Math.sign(determinant(map))));

/** Closed parts of three programs that do not touch: turned, mirrored, scaled, stretched one way, and left where they are. */
export async function mixedParts() {
  return [
    {
      model: await CLOSED['creased house'](),
      maps: [shifted(0, 6, 0), chain(shifted(7, 6, 1), turned(0.7), scaled(-1, 1, 1))],
    },
    { model: await CLOSED['box with T-junctions'](), maps: [IDENTITY] },
    {
      model: await CLOSED.sphere(),
      own: shifted(1, 0, 0),
      maps: [
        chain(shifted(-5, 0, 0), scaled(0.25)),
        chain(shifted(9, -4, 2), turned(2), scaled(3, 1, 0.5)),
        chain(shifted(0, -8, 0), turned(1), scaled(-2)),
      ],
    },
  ];
}
