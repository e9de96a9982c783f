import { checkWhole, PatchloomError, quoted } from '../errors.js';
import type { Vec3 } from '../math/vec3.js';
import { checkModel, type Model } from '../model/model.js';
import { checkDetail, isUniform, type Detail } from '../tessellation/detail.js';
import type { Mesh } from '../tessellation/mesh.js';
import type { Budget } from './budget.js';
import { checkDevice, USAGE } from './device.js';
import type { Displacement, Finish } from './finish.js';
import type { Frame } from './frame.js';
import { DRAW_WORDS } from './layout.js';
import { readMesh, readStats, type FrameStats } from './read-frame.js';
import type { ThreadShape } from './thread-shape.js';
import { COLOR_LAYOUT, NORMAL_WGSL, VERTEX_LAYOUTS, type VertexFormat } from './vertex-format.js';

export interface TessellatorOptions {
  /** The triangle budget, which sizes the output buffers. Each placement of a part counts. Default: room for rate 32, up to 4 million. */
  maxTriangles?: number;
  displacement?: Displacement;
  /** Default: `full`. */
  vertexFormat?: VertexFormat;
  /** @internal */ finish?: Finish;
  /** @internal */ origin?: Vec3;
  /** @internal */ threadShape?: ThreadShape;
  /** @internal */ wideTries?: number;
}

const isBuffer = (value: unknown): value is GPUBuffer => typeof (value as GPUBuffer)?.mapAsync === 'function';

function checkPointBuffer({ linear, source }: Model, { size, usage }: GPUBuffer): void {
  if (!linear) {
    throw new PatchloomError(
      'unsupported',
      'this model takes its points from a Float32Array or a Float64Array, not a GPUBuffer: model.linear is false',
    );
  }
  if (!(usage & USAGE.STORAGE)) throw new PatchloomError('bad-option', 'the buffer of points needs the usage STORAGE');
  const { length } = source.points;
  if (size < 4 * length)
    throw new PatchloomError(
      'bad-option',
      `the model has ${length / 3} points, so their buffer needs ${4 * length} bytes, not ${size}`,
    );
}

/**
 * Tessellates a model in compute shaders, every frame, and draws it.
 *
 * @example
 * const tessellator = await Tessellator.create(device, model);
 * tessellator.encode(encoder, { pixels: 0.5, viewProjection, viewport: [width, height] });
 * const pass = encoder.beginRenderPass(descriptor);
 * pass.setPipeline(pipeline); // made with { vertex: { buffers: tessellator.vertexLayouts } }
 * tessellator.draw(pass);
 */
export class Tessellator {
  /** For a render pipeline: locations 0, 1 and 2 are position, normal and texture coordinates, and 3 is any colour. */
  readonly vertexLayouts: GPUVertexBufferLayout[];
  /** For a vertex shader: WGSL that defines `unpackNormal`, which turns location 1 into a unit `vec3f`. */
  readonly normalWgsl: string;

  /** Positions on the GPU are relative to this point. It stays the same when points move. */
  readonly origin: readonly [number, number, number];
  readonly maxTriangles: number;
  /** The output, for drawing it yourself: a buffer for each of `vertexLayouts`. All keep their identity. */
  readonly vertexBuffers: readonly GPUBuffer[];
  /** uint32 indices. */
  readonly indexBuffer: GPUBuffer;
  /** The arguments of `drawIndexedIndirect`: for everything at byte 0, and for group g at byte 20 (g + 1). */
  readonly indirectBuffer: GPUBuffer;
  /** @internal */ readonly frame: Frame;
  private latest: Model;
  /** Points that the GPU has, and that `latest` will get only if it is asked for. */
  private pending?: Float64Array;

  private constructor(
    frame: Frame,
    private readonly budget: Budget,
  ) {
    this.frame = frame;
    this.origin = frame.origin;
    this.maxTriangles = budget.triangles;
    this.latest = frame.setup.model;
    const { model, vertexFormat } = frame.setup;
    const count = model.structure.patchColors ? 2 : 1;
    this.vertexBuffers = [frame.buffers.placedVertices, frame.buffers.placedColors].slice(0, count);
    this.vertexLayouts = structuredClone([VERTEX_LAYOUTS[vertexFormat], COLOR_LAYOUT].slice(0, count));
    this.normalWgsl = NORMAL_WGSL[vertexFormat];
    this.indexBuffer = frame.buffers.placedIndices;
    this.indirectBuffer = frame.buffers.indirect;
  }

  /** Compiles the model's kernels and allocates all that any frame will need. */
  static async create(device: GPUDevice, model: Model, options: TessellatorOptions = {}): Promise<Tessellator> {
    checkDevice(device);
    checkModel(model);
    // An app starts without the code that packs a model and runs the passes.
    const { openFrame } = await import('./open-frame.js');
    return new Tessellator(...(await openFrame(device, model, options)));
  }

  /** The model with the points that were last set from an array. */
  get model(): Model {
    if (this.pending) this.latest = this.latest.withPoints(this.pending);
    this.pending = undefined;
    return this.latest;
  }

  /**
   * Moves the input's points: packed xyz for each of them in file order, as `model.points` gives them. A GPUBuffer
   * (f32, STORAGE) is read by each later `encode`, and needs a model that is `linear`.
   */
  setPoints(xyz: Float32Array | Float64Array | GPUBuffer): void {
    const { frame, latest } = this;
    frame.checkUsable();
    if (isBuffer(xyz)) {
      checkPointBuffer(latest, xyz);
      frame.setPoints(xyz);
    } else if (latest.linear) frame.setPoints((this.pending = latest.checkedPoints(xyz)));
    else frame.setModel((this.latest = latest.withPoints(xyz)));
  }

  /** Records one frame's compute pass. Call it at most once for each submit. */
  encode(
    encoder: GPUCommandEncoder,
    detail: Detail,
    options: { timestampWrites?: GPUComputePassTimestampWrites } = {},
  ): void {
    this.frame.checkUsable();
    checkDetail(detail);
    if (isUniform(detail)) this.budget.checkRate(detail.rate);
    this.frame.encode(encoder, detail, { timestampWrites: options.timestampWrites });
  }

  /** Binds the output and draws it with the pass's pipeline. `group` is an index into `model.groups`, or a name. */
  draw(pass: GPURenderPassEncoder | GPURenderBundleEncoder, { group }: { group?: number | string } = {}): void {
    this.frame.checkUsable();
    const slots = group === undefined ? [0] : this.groupsCalled(group).map((index) => index + 1);
    this.vertexBuffers.forEach((buffer, slot) => pass.setVertexBuffer(slot, buffer));
    pass.setIndexBuffer(this.indexBuffer, 'uint32');
    for (const slot of slots) pass.drawIndexedIndirect(this.indirectBuffer, 4 * DRAW_WORDS * slot);
  }

  /** The counts of the last submitted frame. */
  async stats(): Promise<FrameStats> {
    this.frame.checkUsable();
    return readStats(this.frame);
  }

  /** The mesh of the last submitted frame, in model coordinates. */
  async read(): Promise<Mesh<Float32Array>> {
    this.frame.checkUsable();
    return readMesh(this.frame);
  }

  destroy(): void {
    this.frame.destroy();
  }

  private groupsCalled(group: number | string): number[] {
    const { groups } = this.latest;
    if (typeof group !== 'string') {
      checkWhole('group', group, 0, groups.length - 1);
      return [group];
    }
    const named = groups.flatMap(({ name }, index) => (name === group ? [index] : []));
    if (named.length === 0) throw new PatchloomError('bad-option', `the model has no group called ${quoted(group)}`);
    return named;
  }
}
