import evaluateWgsl from '../../shaders/passes/evaluate.wgsl?raw';
import { checkWhole, PatchloomError } from '../errors.js';
import { centre } from '../math/box.js';
import type { Vec3 } from '../math/vec3.js';
import { unionOf } from '../model/bounds.js';
import { checkModel, type Model } from '../model/model.js';
import { checkQueries, newSamples, type Samples } from '../operations/evaluate.js';
import { compile, dispatch } from './compile.js';
import {
  allocating,
  checkDevice,
  createBuffer,
  mostBytes,
  readBuffers,
  uploadBuffer,
  USAGE,
  writeBuffer,
} from './device.js';
import { dispatchWgsl } from './layout.js';
import { programParts } from './program-parts.js';
import { ownSizeOf, packRecords, startOf, type PackedRecords } from './records.js';

const RESULT_FLOATS = 28;
const VECTORS = ['positions', 'normals', 'du', 'dv', 'duu', 'duv', 'dvv'] as const;

/**
 * Evaluates batches of (patch, u, v) on the GPU. `evaluate` does the same in f64 without one. For an assembly the
 * results are in the coordinates of each patch's own part.
 *
 * @example
 * const evaluator = await Evaluator.create(device, model);
 * const { positions, normals, gaussian } = await evaluator.evaluate([0, 0.5, 0.5, 3, 0.25, 1]);
 */
export class Evaluator {
  /** The bytes that {@link Evaluator.encode} writes for each query. */
  static readonly resultStride = 4 * RESULT_FLOATS;
  /** Positions in a GPU buffer of results are relative to this point. */
  readonly origin: readonly [number, number, number];
  private readonly buffers: GPUBuffer[];
  private isDestroyed = false;

  private constructor(
    private readonly device: GPUDevice,
    readonly model: Model,
    private readonly pipelines: GPUComputePipeline[],
    programOf: (patch: number) => number,
  ) {
    this.origin = Object.freeze(centre(unionOf(model.partBoxes)));
    const records = packRecords(model, this.origin as Vec3);
    this.buffers = [
      createBuffer(device, 'settings', 16, USAGE.UNIFORM | USAGE.COPY_DST),
      uploadBuffer(device, 'spans', packSpans(model, records, programOf)),
      uploadBuffer(device, 'patches', records.values),
    ];
  }

  static async create(device: GPUDevice, model: Model): Promise<Evaluator> {
    checkDevice(device);
    checkModel(model);
    const programs = [...new Set(Array.from({ length: model.patchCount }, (_, patch) => model.spans(patch).program))];
    const pipelines = await Promise.all(
      programs.map((program, PROGRAM) =>
        compile(device, {
          name: `${program.name} evaluation`,
          parts: [...programParts(program), dispatchWgsl, evaluateWgsl],
          constants: { PROGRAM },
          foreign: { surface: program.foreign },
        }),
      ),
    );
    return allocating(
      device,
      () => new Evaluator(device, model, pipelines, (patch) => programs.indexOf(model.spans(patch).program)),
    );
  }

  /**
   * Evaluates packed triples of patch, u and v, and reads the results back. In a GPUBuffer (STORAGE) they are f32, and
   * `count` is how many there are; by default it is full.
   */
  async evaluate(queries: ArrayLike<number> | GPUBuffer, count?: number): Promise<Samples> {
    this.checkUsable();
    if (!('length' in Object(queries))) {
      const buffer = queries as GPUBuffer;
      const total = checkBuffer('queries', buffer, 12, count);
      return this.readInto(newSamples(total), 0, buffer, total);
    }
    const triples = queries as ArrayLike<number>;
    const samples = newSamples(checkQueries(this.model, triples));
    const packed = Float32Array.from(triples);
    const batch = Math.floor(mostBytes(this.device) / Evaluator.resultStride);
    for (let first = 0; 3 * first < packed.length; first += batch) {
      const part = packed.subarray(3 * first, 3 * (first + batch));
      const buffer = uploadBuffer(this.device, 'queries', part);
      await this.readInto(samples, first, buffer, part.length / 3).finally(() => buffer.destroy());
    }
    return samples;
  }

  /**
   * Records the evaluation of `count` queries into `results` (STORAGE), at most once for each submit. Each gets seven
   * vec4f: (position, 1), (normal, 0), (Su, k1), (Sv, k2), (Suu, Gaussian), (Suv, mean), (Svv, 0). All are zero for a
   * query that is out of range.
   */
  encode(encoder: GPUCommandEncoder, queries: GPUBuffer, results: GPUBuffer, count?: number): void {
    this.checkUsable();
    const total = checkBuffer('results', results, Evaluator.resultStride, checkBuffer('queries', queries, 12, count));
    if (total === 0) return;
    const settings = Uint32Array.of(0, total, this.model.patchCount);
    new Float32Array(settings.buffer)[0] = ownSizeOf(this.model) ** -2;
    writeBuffer(this.device, this.buffers[0], settings);
    const parts = [
      ...this.buffers.map((buffer) => ({ buffer })),
      { buffer: queries, size: 12 * total },
      { buffer: results, size: Evaluator.resultStride * total },
    ];
    const entries = parts.map((resource, binding) => ({ binding, resource }));
    const pass = encoder.beginComputePass({ label: 'patchloom evaluation' });
    for (const pipeline of this.pipelines) {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      dispatch(pass, total);
    }
    pass.end();
  }

  destroy(): void {
    this.isDestroyed = true;
    for (const buffer of this.buffers) buffer.destroy();
  }

  private checkUsable(): void {
    if (this.isDestroyed) throw new PatchloomError('destroyed', 'this Evaluator has been destroyed');
    checkDevice(this.device);
  }

  private async readInto(samples: Samples, first: number, queries: GPUBuffer, count: number): Promise<Samples> {
    if (count === 0) return samples;
    const { device } = this;
    const results = createBuffer(device, 'results', Evaluator.resultStride * count, USAGE.STORAGE | USAGE.COPY_SRC);
    const encoder = device.createCommandEncoder();
    this.encode(encoder, queries, results, count);
    device.queue.submit([encoder.finish()]);
    await readBuffers(device, [[results, results.size]], ([bytes]) =>
      unpack(new Float32Array(bytes), this.origin, samples, first),
    ).finally(() => results.destroy());
    return samples;
  }
}

/** Returns the count of entries, which by default fill the buffer. */
function checkBuffer(name: string, buffer: GPUBuffer, stride: number, count?: number): number {
  if (!(buffer?.usage & USAGE.STORAGE))
    throw new PatchloomError('bad-option', `the ${name} must be in a GPUBuffer with STORAGE usage`);
  const room = Math.floor(buffer.size / stride);
  checkWhole(`the count, for this buffer of ${name},`, count ?? room, 0, room);
  return count ?? room;
}

function unpack(results: Float32Array, origin: readonly number[], samples: Samples, first: number): void {
  for (let at = 0, index = first; at < results.length; at += RESULT_FLOATS, index++) {
    if (results[at + 3] !== 1)
      throw new PatchloomError(
        'bad-option',
        `query ${index} is out of range: it needs a patch of the model, and u and v from 0 to 1`,
      );
    VECTORS.forEach((name, slot) => {
      for (let k = 0; k < 3; k++)
        samples[name][3 * index + k] = results[at + 4 * slot + k] + (slot === 0 ? origin[k] : 0);
    });
    samples.principal[2 * index] = results[at + 11];
    samples.principal[2 * index + 1] = results[at + 15];
    samples.gaussian[index] = results[at + 19];
    samples.mean[index] = results[at + 23];
  }
}

/** For each patch its program, its spans in u and in v, and the place of its breaks in u and v and its records' starts. */
function packSpans(model: Model, records: PackedRecords, programOf: (patch: number) => number): Uint32Array {
  const [heads, bodies]: number[][] = [[], []];
  for (let patch = 0; patch < model.patchCount; patch++) {
    const { breaks, records: own } = model.spans(patch);
    heads.push(programOf(patch), breaks[0].length - 1, breaks[1].length - 1, 4 * model.patchCount + bodies.length);
    for (const bits of new Uint32Array(Float32Array.from(breaks.flat()).buffer)) bodies.push(bits);
    own.forEach((_, span) => bodies.push(startOf(records, patch, span)));
  }
  return Uint32Array.from(heads.concat(bodies));
}
