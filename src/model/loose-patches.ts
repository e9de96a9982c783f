import { counted, listed, PatchloomError } from '../errors.js';
import { diagonal } from '../math/box.js';
import { bucket } from '../math/buckets.js';
import { Stencils } from '../math/stencils.js';
import type { Patch } from '../patches/kind.js';
import type { LinearMap } from '../patches/linear-map.js';
import { Model, ragged, surfaceBox, type Source, type Structure } from './model.js';
import { orientFaces, type Contact } from './orient.js';
import { sew } from './sew.js';
import { UseIndex, type Topology } from './topology.js';

/** Patches as a file lists them. What `structure` lacks is worked out or takes a default. */
export interface PatchList {
  patches: Patch[];
  structure?: Partial<Structure>;
  /** For each patch, the pairs of its own points that make its control net. */
  netLines?: number[][];
  /** Puts a patch's points in order, where the file lists them in another. */
  arrange?: (listed: Patch) => Patch;
}

export interface SewOptions {
  /** Loose patches are sewn where their sides lie within this distance. Default: 1e-6 of the size, or a CAD file's own. */
  sewTolerance?: number;
}

/** The pairs of neighbours in a grid of points, row after row. */
export function gridLines(columns: number, rows: number): number[] {
  const lines: number[] = [];
  for (let at = 0; at < columns * rows; at++) {
    if (at % columns > 0) lines.push(at - 1, at);
    if (at >= columns) lines.push(at - columns, at);
  }
  return lines;
}

/** Each patch is its own texture space. */
export function unitUvs(count: number): Float64Array {
  return new Float64Array(8 * count).map((_, at) => [0, 0, 1, 0, 1, 1, 0, 1][at & 7]);
}

export function defaultStructure(count: number, topology: Topology): Structure {
  return {
    topology,
    groups: [{ name: '', material: '' }],
    patchGroup: new Uint32Array(count),
    patchShare: new Float64Array(count).fill(1),
    patchUvs: unitUvs(count),
    materialLibraries: [],
  };
}

/** A model whose input points are the patches' own. Without a topology they are sewn and turned to face one way. */
export function modelOfPatches(
  { patches, structure, netLines = [], arrange = (patch) => patch }: PatchList,
  options: SewOptions,
  warnings: string[],
): Model {
  const { topology, turned } = structure?.topology
    ? { topology: structure.topology, turned: new Uint8Array(patches.length) }
    : sewFacingOneWay(patches.map(arrange), options, warnings);
  const { values: points, start } = ragged(patches.map((patch) => patch.points));
  const source: Source = {
    points,
    lines: Uint32Array.from(netLines.flatMap((lines, i) => lines.map((point) => point + start[i] / 3))),
    rebuild: (moved) =>
      patches.map(({ kind, params }, i) => {
        const patch = arrange({ kind, params, points: moved.subarray(start[i], start[i + 1]) });
        return turned[i] ? kind.mirror!(patch) : patch;
      }),
  };
  let map: LinearMap | undefined;
  if (patches.every(({ kind }) => kind.addStencils)) source.linearMap = () => (map ??= linearMapOf(source));
  const whole = { ...defaultStructure(patches.length, topology), ...structure };
  // A turned patch keeps its texture where it was: corners 0 and 1 change places, and so do 2 and 3.
  whole.patchUvs = whole.patchUvs?.map((uv, at, uvs) => (turned[at >> 3] ? uvs[at ^ 2] : uv)) ?? null;
  const mirrored = (at: number): number => 12 * Math.floor(at / 12) + 3 * ((Math.floor(at / 3) & 3) ^ 1) + (at % 3);
  whole.patchColors &&= whole.patchColors.map((value, at, colors) =>
    turned[Math.floor(at / 12)] ? colors[mirrored(at)] : value,
  );
  return new Model(source.rebuild(points), whole, source, warnings);
}

function linearMapOf({ points, rebuild }: Source): LinearMap {
  const map: LinearMap = { stencils: new Stencils(points), writes: [], nets: [] };
  // With each point's number as its coordinates, a patch tells where its points come from.
  rebuild(points.map((_, at) => Math.floor(at / 3))).forEach((numbered, patch) => {
    const sources = [...numbered.points].filter((_, at) => at % 3 === 0);
    numbered.kind.addStencils!(numbered, sources, map.stencils, (span, slot, point) =>
      map.writes.push({ patch, span, slot, point }),
    );
  });
  return map;
}

function sewFacingOneWay(
  patches: Patch[],
  options: SewOptions,
  warnings: string[],
): { topology: Topology; turned: Uint8Array } {
  const spans = patches.map((patch) => patch.kind.spans(patch));
  const size = diagonal(
    surfaceBox(
      patches.length,
      (i) => patches[i],
      (i) => spans[i],
    ),
  );
  if (!(size > 0)) throw new PatchloomError('bad-geometry', 'the patches have no extent: all their points coincide');
  const tolerance = options.sewTolerance ?? 1e-6 * size;
  let topology = sew(spans, tolerance);
  const { turned } = orientFaces(patches.length, contactsOf(topology));
  const numbers = patches.flatMap((_, i) => (turned[i] ? [i + 1] : []));
  if (numbers.length > 0) {
    warnings.push(
      `reversed u on ${counted(numbers.length, 'patch', 'patches')} to face the same way as the rest: ${listed(numbers)}`,
    );
    topology = sew(
      patches.map((patch, i) => (turned[i] ? patch.kind.spans(patch.kind.mirror!(patch)) : spans[i])),
      tolerance,
    );
  }
  if (contactsOf(topology).some(([, , alike]) => alike)) {
    warnings.push('the surface is one-sided, so its normals turn over along a seam');
  }
  return { topology, turned };
}

function contactsOf(topology: Topology): Contact[] {
  const index = new UseIndex(topology);
  return Array.from(topology.edgeKind).flatMap((_, edge): Contact[] => {
    const [a, b, ...more] = bucket(index.ofEdge, edge);
    if (b === undefined || more.length > 0) return [];
    return [[index.side[a] >> 2, index.side[b] >> 2, topology.useEdge[a] === topology.useEdge[b]]];
  });
}
