import { PatchloomError } from '../errors.js';
import { diagonal, type Box } from '../math/box.js';
import { intervalOf } from '../math/buckets.js';
import type { Vec3, Axis } from '../math/vec3.js';
import type { Located } from '../patches/evaluate.js';
import type { Patch, PatchKind, SpanProgram, Spans } from '../patches/kind.js';
import type { LinearMap } from '../patches/linear-map.js';
import { assemblyOf } from './assembly.js';
import { placedBox, surfaceBox } from './bounds.js';
import type { Brep, Placement } from './brep.js';
import type { Cage, SUBDIVISION_SURFACES } from './cage.js';
import type { Topology } from './topology.js';

export { surfaceBox };

/** A named part of a model with one material. Either name may be empty. */
export interface Group {
  name: string;
  material: string;
}

/** What a model was made from: points that can be moved, and the lines between them that a modeller would show. */
export interface Source {
  points: Float64Array;
  /** Pairs of points. */
  lines: Uint32Array;
  /** For a network, its curves as polylines. */
  outlines?(points: Float64Array): Vec3[][];
  /** And the loops that are faces or could be: the point that names each in a face choice, and where that now is. */
  faces?(points: Float64Array): { near: Vec3; at: Vec3; isFilled: boolean }[];
  /** The patches for other points. Their number, kinds, degrees and knots stay the same. */
  rebuild(points: Float64Array): Patch[];
  /** For a model whose records are linear in these points. */
  linearMap?(): LinearMap;
  subdivision?: Subdivision;
  /** The CAD faces that the patches were cut from, until the points are moved. */
  brep?: Brep;
}

/** What a subdivision surface was made from. */
export interface Subdivision {
  surface: (typeof SUBDIVISION_SURFACES)[number];
  accuracy?: number;
  cage: Cage;
  /** Finds (patch, u, v) on the limit surface itself, for the given points. */
  limit(points: Float64Array): (patch: number, u: number, v: number) => Located;
}

/** All of a model but its patches' shapes. The arrays have an entry for each patch. */
export interface Structure {
  topology: Topology;
  groups: readonly Group[];
  patchGroup: Uint32Array;
  /** How much of a cage edge, curve or knot span one span covers. A uniform rate is scaled by it. */
  patchShare: Float64Array;
  /** Texture coordinates at (0, 0), (1, 0), (1, 1) and (0, 1), eight numbers a patch; null without any. */
  patchUvs: Float64Array | null;
  /** Texture coordinates as surfaces in x and y, where they are not bilinear. They take the place of `patchUvs`. */
  textures?: Spans[];
  /** Red, green and blue at the same corners, twelve numbers a patch. */
  patchColors?: Float64Array;
  materialLibraries: readonly string[];
  /** How far the patches may lie from the true surface, where they only approximate it. */
  accuracy?: number;
  /** The axis that pictures show upright, where the input tells. */
  up?: Axis;
  /** The parts of an assembly, which follow each other in patches, groups, edges and corners, and share none. */
  parts?: readonly Part[];
}

/** Patches that are kept once, in coordinates of their own, and stand in one place or more. */
export interface Part {
  name: string;
  /** Its first patch and the one after its last, and the same for its groups. */
  patches: readonly [number, number];
  groups: readonly [number, number];
  placements: readonly Placement[];
}

/** A part of an assembly, as `model.parts` shows it. */
export interface ModelPart {
  readonly name: string;
  /** Its first patch and the one after its last, and the same for `model.groups`. */
  readonly patches: readonly [number, number];
  readonly groups: readonly [number, number];
  /** Each matrix is 4 x 4 and column-major, from the part's own coordinates to the model's. It may mirror and scale. */
  readonly placements: readonly { readonly name: string; readonly matrix: readonly number[] }[];
}

/**
 * Patches, and the topology that joins them. A Model never changes: {@link Model.withPoints} gives another.
 *
 * @example
 * const model = await loadModel(text, { name: 'spot.obj' });
 * console.log(model.patchCount, model.size, model.warnings);
 */
export class Model {
  readonly patchCount: number;
  /** Whether `Tessellator.setPoints` takes a GPUBuffer for this model. */
  readonly linear: boolean;
  /** What was repaired, ignored or left folded in loading, one sentence each. */
  readonly warnings: readonly string[];

  /** @internal */ readonly structure: Structure;
  /** @internal */ readonly source: Source;
  private readonly patches: Stored;
  private readonly spanCache: Spans[];
  private shownParts?: readonly ModelPart[];

  /** @internal */
  constructor(
    patches: readonly Patch[] | Stored,
    structure: Structure,
    source: Source,
    warnings: readonly string[] = [],
  ) {
    this.patches = 'kinds' in patches ? patches : store(patches);
    this.patchCount = this.patches.patchKind.length;
    this.structure = structure;
    this.source = source;
    // The GPU's stencils take all points relative to one origin, and each part of an assembly has its own.
    this.linear = !assemblyOf(structure) && 'linearMap' in source;
    this.warnings = warnings;
    this.spanCache = new Array(this.patchCount);
  }

  /** @internal */
  get stored(): Stored {
    const box = this.bounds;
    return { ...this.patches, box };
  }

  get groups(): readonly Group[] {
    return this.structure.groups;
  }

  /** The parts of a CAD model, each kept once however often it is placed. Any other model has none. */
  get parts(): readonly ModelPart[] {
    return (this.shownParts ??= (this.structure.parts ?? []).map(({ name, patches, groups, placements }) => ({
      name,
      patches: [...patches],
      groups: [...groups],
      placements: placements.map(({ name, map }) => ({
        name,
        matrix: [0, 3, 6, 9].flatMap((at) => [...map.slice(at, at + 3), Number(at === 9)]),
      })),
    })));
  }

  /** A copy of the input's points as packed xyz, in file order: what `setPoints` and `withPoints` replace. */
  get points(): Float64Array {
    return this.source.points.slice();
  }

  /** The bounding box of the surface in all its places, found by sampling. */
  get bounds(): Readonly<Box> {
    if (this.patches.box) return this.patches.box;
    const assembly = assemblyOf(this.structure);
    return (this.patches.box = assembly
      ? placedBox(assembly, this.partBoxes, this.patch.bind(this), this.spans.bind(this))
      : this.boxOver([0, this.patchCount]));
  }

  /** @internal The box of each part in its own coordinates, or else of the whole model. */
  get partBoxes(): readonly Box[] {
    const assembly = assemblyOf(this.structure);
    if (!assembly) return [this.bounds];
    return (this.patches.partBoxes ??= assembly.parts.map(({ patches }) => this.boxOver(patches)));
  }

  /** The diagonal of {@link Model.bounds}. */
  get size(): number {
    return diagonal(this.bounds);
  }

  /** The same model with its input's points moved. Its patches and topology keep their numbers. */
  withPoints(xyz: Float32Array | Float64Array): Model {
    const points = this.checkedPoints(xyz);
    return new Model(
      this.source.rebuild(points),
      this.structure,
      { ...this.source, points, brep: undefined },
      this.warnings,
    );
  }

  /** @internal */
  checkedPoints(xyz: Float32Array | Float64Array): Float64Array {
    if (xyz?.length !== this.source.points.length) {
      const count = this.source.points.length;
      throw new PatchloomError(
        'bad-option',
        `the model has ${count / 3} points, so it takes ${count} numbers, not ${xyz?.length}`,
      );
    }
    const points = new Float64Array(xyz);
    const bad = points.findIndex((x) => !isCoordinate(x));
    if (bad >= 0)
      throw new PatchloomError('bad-number', `point ${Math.floor(bad / 3)} has the coordinate ${points[bad]}`);
    return points;
  }

  /** @internal */
  patch(index: number): Patch {
    return patchIn(this.patches, index);
  }

  /** @internal The points of all patches. */
  get controls(): Ragged {
    return this.patches.controls;
  }

  /** @internal The program of a patch that is one Gregory net, which can then be read from `controls` without spans. */
  netProgram(index: number): SpanProgram | undefined {
    const { kinds, patchKind, params } = this.patches;
    return kinds[patchKind[index]].netProgram?.(params.values, params.start[index], params.start[index + 1]);
  }

  /** @internal */
  program(index: number): SpanProgram {
    return this.netProgram(index) ?? this.spans(index).program;
  }

  /** @internal */
  spans(index: number): Spans {
    return (this.spanCache[index] ??= this.patches.kinds[this.patches.patchKind[index]].spans(this.patch(index)));
  }

  private boxOver([first, end]: Part['patches']): Box {
    return surfaceBox(
      end - first,
      (i) => this.patch(first + i),
      (i) => this.spans(first + i),
      { xyz: this.controls.values, startOf: (i) => (this.netProgram(first + i) ? this.controls.start[first + i] : -1) },
    );
  }
}

/** Beyond this, products of coordinates overflow. */
export const MOST_COORDINATE = 1e15;
export const isCoordinate = (x: number): boolean => Math.abs(x) <= MOST_COORDINATE;

/** Rows of different lengths in one array. */
export interface Ragged {
  values: Float64Array;
  start: Uint32Array;
}

export const row = ({ values, start }: Ragged, index: number): Float64Array =>
  values.subarray(start[index], start[index + 1]);

export function ragged(rows: readonly Float64Array[]): Ragged {
  const start = new Uint32Array(rows.length + 1);
  rows.forEach((values, i) => (start[i + 1] = start[i] + values.length));
  const values = new Float64Array(start[rows.length]);
  rows.forEach((part, i) => values.set(part, start[i]));
  return { values, start };
}

/** A model's patches in flat arrays, and their box once it is known. */
export interface Stored {
  kinds: PatchKind[];
  patchKind: Uint16Array;
  controls: Ragged;
  params: Ragged;
  box?: Box;
  partBoxes?: Box[];
}

function store(patches: readonly Patch[]): Stored {
  const kinds = [...new Set(patches.map(({ kind }) => kind))];
  const controls = checkedControls(ragged(patches.map((patch) => patch.points)));
  const patchKind = Uint16Array.from(patches, ({ kind }) => kinds.indexOf(kind));
  return { kinds, patchKind, controls, params: ragged(patches.map((patch) => patch.params)) };
}

/** For a method that writes its patches straight into flat arrays. */
export const storeOfKind = (kind: PatchKind, controls: Ragged, params: Ragged): Stored => ({
  kinds: [kind],
  patchKind: new Uint16Array(controls.start.length - 1),
  controls: checkedControls(controls),
  params,
});

function checkedControls(controls: Ragged): Ragged {
  const { values, start } = controls;
  for (let at = 0; at < values.length; at++) {
    if (Number.isFinite(values[at])) continue;
    throw new PatchloomError(
      'bad-geometry',
      `patch ${intervalOf(start, at) + 1} is too degenerate to have a finite shape`,
    );
  }
  return controls;
}

const patchIn = ({ kinds, patchKind, controls, params }: Stored, index: number): Patch => ({
  kind: kinds[patchKind[index]],
  points: row(controls, index),
  params: row(params, index),
});

export const patchList = (stored: Stored): Patch[] =>
  Array.from(stored.patchKind, (_, index) => patchIn(stored, index));

export function checkModel(model: unknown): void {
  if (model instanceof Model) return;
  throw new PatchloomError(
    'bad-option',
    `expected a Model${model instanceof Promise ? ', and got a promise: await loadModel' : ''}`,
  );
}
