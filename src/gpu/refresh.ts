import refreshWgsl from '../../shaders/passes/refresh.wgsl?raw';
import type { Vec3 } from '../math/vec3.js';
import type { LinearMap } from '../patches/linear-map.js';
import { dispatch } from './compile.js';
import { createBuffer, uploadBuffer, USAGE, writeBuffer } from './device.js';
import type { Geometry } from './geometry.js';
import { layoutWgsl } from './layout.js';
import { packStencils } from './stencil-tables.js';

/** The buffers of refresh.wgsl in the order of their bindings, and those that each kernel uses besides its stage. */
const BINDINGS = ['stage', 'tables', 'points', 'records', 'given', 'matrices'] as const;
const USES = {
  load: ['points', 'given'],
  rowsToPoints: ['tables', 'points'],
  rowsToRecords: ['tables', 'points', 'records'],
  nets: ['tables', 'points', 'records', 'matrices'],
} as const;
type Name = keyof typeof USES;
type RefreshKernels = Record<Name, GPUComputePipeline>;

/** The greatest alignment that a device may ask of a uniform binding, and the size of a stage. */
const [STAGE_STRIDE, STAGE_BYTES] = [256, 48];

const compiled = new WeakMap<GPUDevice, RefreshKernels>();

/** Most models never move, so these are compiled only when one first does. The page does not wait for them. */
function kernelsOf(device: GPUDevice): RefreshKernels {
  if (!compiled.has(device)) {
    const module = device.createShaderModule({ label: 'patchloom refresh', code: `${refreshWgsl}\n${layoutWgsl}` });
    const entries = Object.keys(USES).map((entryPoint) => [
      entryPoint,
      device.createComputePipeline({
        label: `patchloom ${entryPoint}`,
        layout: 'auto',
        compute: { module, entryPoint },
      }),
    ]);
    compiled.set(device, Object.fromEntries(entries));
  }
  return compiled.get(device)!;
}

interface Step {
  pipeline: GPUComputePipeline;
  group: GPUBindGroup;
  threads: number;
}

/** Runs the stencils of a linear model, from its input's points to its records. */
export class Refresh {
  readonly buffers: Partial<Record<(typeof BINDINGS)[number], GPUBuffer>> = {};
  private readonly kernels: RefreshKernels;
  private readonly steps: Step[];
  private readonly staging: Float32Array;
  private readonly origin: Vec3;
  private load?: Step;

  constructor(
    private readonly device: GPUDevice,
    map: LinearMap,
    geometry: Geometry,
  ) {
    this.kernels = kernelsOf(device);
    const { words, matrices, stages, pointCount } = packStencils(map, geometry.layout);
    this.origin = geometry.origin;
    this.staging = new Float32Array(4 * map.stencils.inputCount);
    const settings = new Uint32Array(((stages.length + 1) * STAGE_STRIDE) / 4);
    const high = this.origin.map(Math.fround);
    settings[1] = map.stencils.inputCount;
    new Float32Array(settings.buffer).set([...high, 0, ...high.map((x, k) => this.origin[k] - x)], 4);
    stages.forEach(({ first, count }, i) => settings.set([first, count], ((i + 1) * STAGE_STRIDE) / 4));
    try {
      this.buffers.stage = createBuffer(device, 'stages', settings.byteLength, USAGE.UNIFORM | USAGE.COPY_DST);
      this.buffers.tables = uploadBuffer(device, 'stencils', words);
      this.buffers.matrices = uploadBuffer(device, 'matrices', matrices);
      this.buffers.points = createBuffer(device, 'points', 16 * pointCount, USAGE.STORAGE | USAGE.COPY_DST);
    } catch (error) {
      this.destroy();
      throw error;
    }
    writeBuffer(device, this.buffers.stage, settings);
    const records = geometry.buffers.records;
    this.steps = stages.map(({ kernel, count }, i) => this.step(kernel, i + 1, count, { records }));
  }

  get isLive(): boolean {
    return this.load !== undefined;
  }

  setPoints(xyz: Float64Array | GPUBuffer): void {
    const { staging, origin } = this;
    this.load = xyz instanceof Float64Array ? undefined : this.step('load', 0, staging.length / 4, { given: xyz });
    if (!(xyz instanceof Float64Array)) return;
    for (let point = 0; 3 * point < xyz.length; point++) {
      for (let k = 0; k < 3; k++) staging[4 * point + k] = xyz[3 * point + k] - origin[k];
    }
    writeBuffer(this.device, this.buffers.points!, staging);
  }

  encode(pass: GPUComputePassEncoder): void {
    for (const { pipeline, group, threads } of this.load ? [this.load, ...this.steps] : this.steps) {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      dispatch(pass, threads);
    }
  }

  destroy(): void {
    for (const buffer of Object.values(this.buffers)) buffer.destroy();
  }

  private step(name: Name, stage: number, threads: number, borrowed: Refresh['buffers']): Step {
    const [pipeline, buffers] = [this.kernels[name], { ...this.buffers, ...borrowed }];
    const entries = [
      { binding: 0, resource: { buffer: buffers.stage!, offset: STAGE_STRIDE * stage, size: STAGE_BYTES } },
      ...USES[name].map((use) => ({
        binding: BINDINGS.indexOf(use),
        resource: { buffer: buffers[use]!, size: use === 'given' ? 12 * threads : undefined },
      })),
    ];
    return {
      pipeline,
      threads,
      group: this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }),
    };
  }
}
