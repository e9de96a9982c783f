import { PatchloomError } from '../errors.js';
import type { Vec3 } from '../math/vec3.js';
import { assemblyOf } from '../model/assembly.js';
import type { Model } from '../model/model.js';
import { isUniform, isView, usableTolerance, type Detail } from '../tessellation/detail.js';
import type { Tiling } from '../tessellation/tiling.js';
import { viewOf, type Plane } from '../tessellation/view.js';
import { censusOf, countTiling, type Census, type Size } from './census.js';
import { allocating, checkDevice, createBuffer, isSoftware, USAGE, writeBuffer } from './device.js';
import type { Finish } from './finish.js';
import { Geometry } from './geometry.js';
import type { KernelOptions, Kernels } from './kernels.js';
import {
  CHUNK,
  CUT,
  dispatchOffset,
  HEADER,
  MOST_TRIES,
  newFrameWords,
  setFrameValues,
  STATE,
  SURVEY_SIZE,
  TILE_DISPATCH,
  type Binding,
  type FrameValues,
} from './layout.js';
import { Passes, type Stage } from './passes.js';
import type { packPlacements } from './placements.js';
import { ownSizeOf } from './records.js';
import type { Refresh } from './refresh.js';
import { statedLengths, THREAD_SHAPES, type ThreadShape } from './thread-shape.js';
import { COLOR_LAYOUT, VERTEX_LAYOUTS, type VertexFormat } from './vertex-format.js';

/** As shares of the model's size: the least tolerance that f32 can keep, and what its rounding takes from any. */
export const FINEST_TOLERANCE = 1e-6;
const ROUNDING = 1.5e-7;
/** An assembly's positions are rounded again by their placements' matrices, products and sums. */
const PLACED_ROUNDING = 3 * ROUNDING;
/** So many tiles earn each try of the budget's search that has dispatches of its own. */
const TILES_FOR_A_TRY = 16384;

export interface FrameSetup {
  model: Model;
  /** Default: the model's usual one. */
  tiling?: Tiling;
  origin: Vec3;
  room: Size & { leastLoad: number };
  finish: Finish;
  threadShape?: ThreadShape;
  vertexFormat?: VertexFormat;
  wideTries?: number;
  /** Whether the parts of an assembly come once each, relative to their anchors, for the caller to place. */
  leavesParts?: boolean;
}

export interface EncodeOptions {
  timestampWrites?: GPUComputePassTimestampWrites;
  /** Only the tiles between two places in the draw order get triangles, but all get their rates. */
  places?: [first: number, end: number];
  only?: Stage;
}

/** The buffers of one tessellation on the GPU, and the settings of the passes that fill them. */
export class Frame {
  /** The `placed` ones are the output. Unless an assembly is placed, they are the others of the same name. */
  readonly buffers: Record<Binding, GPUBuffer>;
  readonly origin: Vec3;
  private geometry: Geometry;
  private refresh?: Refresh;
  private readonly words = newFrameWords();
  private readonly own: GPUBuffer[] = [];
  private readonly chunkCount: number;
  private passes: Passes;
  private isSurveyed = false;
  private isRefreshed = true;
  private isDestroyed = false;

  static async create(device: GPUDevice, setup: FrameSetup): Promise<Frame> {
    checkDevice(device);
    const { model, tiling, finish } = setup;
    const census = tiling ? countTiling(model, tiling) : censusOf(model);
    const assembly = assemblyOf(model.structure);
    const threadShape = setup.threadShape ?? (isSoftware(device) ? 'rows' : 'vertices');
    const options: KernelOptions = {
      finish,
      threadShape,
      lengths: statedLengths(threadShape, setup.room),
      vertexFormat: setup.vertexFormat ?? 'full',
      isPlacing: !!assembly && !setup.leavesParts,
      wideTries: setup.wideTries ?? Math.min(MOST_TRIES, Math.floor(census.tileCount / TILES_FOR_A_TRY)),
    };
    // The shaders are most of the library's size, so an app fetches them only now.
    const [{ compileKernels }, refreshing, placing] = await Promise.all([
      import('./kernels.js'),
      model.linear ? import('./refresh.js') : undefined,
      assembly && import('./placements.js'),
    ]);
    const [kernels] = await Promise.all([
      compileKernels(device, census.programs, model.structure, options),
      // A browser sends the shaders off once this turn is over, and compiles them while the model is packed.
      Promise.resolve().then(() => tiling || Geometry.packAhead(device, model, setup.origin)),
    ]);
    const frame = await allocating(
      device,
      () => new Frame(device, { ...setup, ...options }, census, kernels, refreshing?.Refresh, placing?.packPlacements),
    );
    await frame.geometry.uploaded;
    return frame;
  }

  private constructor(
    readonly device: GPUDevice,
    readonly setup: FrameSetup & KernelOptions,
    private readonly census: Census,
    private readonly kernels: Kernels,
    private readonly Refresher?: typeof Refresh,
    pack?: typeof packPlacements,
  ) {
    const { model, tiling, room, finish, vertexFormat, lengths = room } = setup;
    const assembly = assemblyOf(model.structure);
    const [tiles, edges] = [census.tileCount, census.edgeCount];
    // One item more than there are, whose offsets are the totals.
    const chunkCount = (this.chunkCount = Math.floor((tiles + edges) / CHUNK) + 1);
    const edgeStatesAt = HEADER.WORDS + STATE.WORDS * tiles;
    const offsetsAt = edgeStatesAt + CUT.WORDS * edges;
    const chunksAt = offsetsAt + 3 * CHUNK * chunkCount;
    const buffer = (label: string, bytes: number, usage: number): GPUBuffer =>
      this.own[this.own.push(createBuffer(device, label, bytes, usage)) - 1];
    const output = USAGE.STORAGE | USAGE.COPY_SRC;
    this.origin = Object.freeze(setup.origin);
    const meshBuffers = (): GPUBuffer[] => [
      buffer('vertices', VERTEX_LAYOUTS[vertexFormat].arrayStride * lengths.vertices, output | USAGE.VERTEX),
      buffer(
        'colours',
        model.structure.patchColors ? COLOR_LAYOUT.arrayStride * lengths.vertices : 0,
        output | USAGE.VERTEX,
      ),
      buffer('indices', 12 * lengths.triangles, output | USAGE.INDEX),
    ];
    let geometry: Geometry | undefined;
    try {
      const [vertices, colors, indices] = meshBuffers();
      const [placedVertices, placedColors, placedIndices] = kernels.placeVertices
        ? meshBuffers()
        : [vertices, colors, indices];
      const own = {
        ...{ vertices, colors, indices, placedVertices, placedColors, placedIndices },
        indirect: buffer(
          'draws',
          dispatchOffset(model.groups.length, TILE_DISPATCH + census.programs.length),
          output | USAGE.INDIRECT,
        ),
        planning: buffer('dispatches', 36, USAGE.STORAGE | USAGE.INDIRECT),
        seen: buffer('seen placements', 4 * (assembly?.instances.length ?? 0), USAGE.STORAGE),
        surveys: buffer('bounds', 16 * SURVEY_SIZE * tiles, USAGE.STORAGE),
        frame: buffer('settings', this.words.byteLength, USAGE.UNIFORM | USAGE.COPY_DST),
      };
      this.geometry = geometry = Geometry.acquire(device, model, this.origin, tiling);
      const partsAt = chunksAt + 4 * chunkCount;
      const parts = pack?.(assembly!, census.ranges!, this.anchors!, this.origin, partsAt);
      const plan = buffer('rates', 4 * (partsAt + (parts?.words.length ?? 0)), output | USAGE.COPY_DST);
      if (parts) {
        writeBuffer(device, plan, parts.words, 4 * partsAt);
        setFrameValues(this.words, parts.values);
      }
      this.buffers = { ...own, plan, ...geometry.buffers };
    } catch (error) {
      for (const made of this.own) made.destroy();
      geometry?.release();
      throw error;
    }
    setFrameValues(this.words, {
      ...this.geometry.tables.values,
      ...{ chunkCount, edgeStatesAt, offsetsAt, chunksAt },
      ...{ mostTriangles: room.triangles, mostVertices: room.vertices, leastLoad: room.leastLoad },
      ...{ origin: this.origin, unitArea: ownSizeOf(model) ** -2, rounding: ROUNDING * model.size },
      ...{ amplitude: finish.amplitude, waveNumber: finish.waveNumber },
    });
    this.passes = this.bind();
  }

  /** Whether the points come from the user's buffer, and so may differ in each frame. */
  get isLive(): boolean {
    return this.refresh?.isLive ?? false;
  }

  /** For an assembly, the point of each part that its own mesh is relative to. */
  get anchors(): readonly Vec3[] | undefined {
    return this.geometry.layout.anchors;
  }

  /** The GPU memory for the mesh, and all the rest. */
  get bytes(): { mesh: number; patches: number } {
    const { vertices, indices, colors, placedVertices, placedIndices, placedColors } = this.buffers;
    const sum = (buffers: GPUBuffer[]): number => [...new Set(buffers)].reduce((total, { size }) => total + size, 0);
    const mesh = sum([vertices, indices, colors, placedVertices, placedIndices, placedColors]);
    return {
      mesh,
      patches: sum([...Object.values(this.buffers), ...Object.values(this.refresh?.buffers ?? {})]) - mesh,
    };
  }

  checkUsable(): void {
    if (this.isDestroyed) throw new PatchloomError('destroyed', 'this Tessellator has been destroyed');
    checkDevice(this.device);
  }

  /** Takes the same patches with other points, as the CPU has rebuilt them. */
  setModel(model: Model): void {
    this.setGeometry(this.geometry.movedTo(model));
  }

  /** Takes other points for a linear model. The first call makes the stencils' kernels and buffers. */
  setPoints(xyz: Float64Array | GPUBuffer): void {
    if (!this.refresh) {
      this.setGeometry(this.geometry.unshared());
      this.refresh = new this.Refresher!(this.device, this.setup.model.source.linearMap!(), this.geometry);
    }
    this.refresh.setPoints(xyz);
    this.isRefreshed = this.isSurveyed = false;
  }

  encode(encoder: GPUCommandEncoder, detail: Detail, { timestampWrites, places, only }: EncodeOptions = {}): void {
    const { tileCount } = this.census;
    const [firstPlace, endPlace] = places ?? [0, tileCount];
    setFrameValues(this.words, {
      ...{ rate: 0, tolerance: 0, cull: 0, firstPlace, endPlace },
      wideTries: isUniform(detail) ? 0 : this.setup.wideTries,
      ...THREAD_SHAPES[this.setup.threadShape].blocks(tileCount, isUniform(detail)),
      ...this.valuesOf(detail),
    });
    writeBuffer(this.device, this.buffers.frame, this.words);
    const { isLive } = this;
    if (!isLive) this.catchUp(detail);

    const wants = (stage: Stage): boolean => (only ?? stage) === stage;
    const pass = encoder.beginComputePass({
      label: 'patchloom tessellation',
      ...(timestampWrites && { timestampWrites }),
    });
    if (isLive) this.followPoints(pass, wants('refresh'), wants('survey') && !isUniform(detail));
    this.passes.plan(pass, detail, wants);
    this.passes.fill(pass, wants);
    pass.end();
  }

  destroy(): void {
    if (this.isDestroyed) return;
    this.isDestroyed = true;
    for (const buffer of this.own) buffer.destroy();
    this.refresh?.destroy();
    this.geometry.release();
  }

  private valuesOf(detail: Detail): FrameValues {
    if (isUniform(detail)) return { rate: detail.rate };
    const { size, structure } = this.setup.model;
    if (isView(detail)) {
      const { planes, depth, nearest, tolerancePerDepth, cull } = viewOf(detail, this.origin);
      const packed = ({ normal, offset }: Plane): number[] => [...normal, offset];
      return { planes: planes.flatMap(packed), depth: packed(depth), nearest, tolerancePerDepth, cull: Number(cull) };
    }
    if (detail.tolerance < FINEST_TOLERANCE * size) {
      const least = (FINEST_TOLERANCE * size).toPrecision(3);
      throw new PatchloomError(
        'bad-option',
        `the GPU's f32 cannot keep a tolerance of ${detail.tolerance}: the least for this model is ${least}. The CPU can`,
      );
    }
    const usable = usableTolerance(Math.min(detail.tolerance, 1e3 * size), structure.accuracy);
    return { tolerance: usable - (assemblyOf(structure) ? PLACED_ROUNDING : ROUNDING) * size };
  }

  private setGeometry(geometry: Geometry): void {
    this.isSurveyed = false;
    if (this.geometry === geometry) return;
    this.geometry = geometry;
    Object.assign(this.buffers, geometry.buffers);
    this.passes = this.bind();
  }

  /** It is submitted at once: the caller's encoder might be dropped, and later frames rely on the result. */
  private catchUp(detail: Detail): void {
    const needsSurvey = !isUniform(detail) && !this.isSurveyed;
    if (this.isRefreshed && !needsSurvey) return;
    const encoder = this.device.createCommandEncoder();
    const pass = encoder.beginComputePass({ label: 'patchloom moved points' });
    this.followPoints(pass, !this.isRefreshed, needsSurvey);
    pass.end();
    this.device.queue.submit([encoder.finish()]);
    this.isRefreshed = true;
    this.isSurveyed ||= needsSurvey;
  }

  private followPoints(pass: GPUComputePassEncoder, refreshes: boolean, surveys: boolean): void {
    if (refreshes) this.refresh!.encode(pass);
    if (surveys) this.passes.survey(pass);
  }

  private bind(): Passes {
    const { finish, threadShape, wideTries } = this.setup;
    return new Passes(this.device, this.kernels, this.buffers, finish.resources, {
      tables: this.geometry.tables,
      chunkCount: this.chunkCount,
      edgeLanes: THREAD_SHAPES[threadShape].EDGE_LANES,
      wideTries,
    });
  }
}
