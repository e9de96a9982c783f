import { isUniform, isView, type Detail } from '../tessellation/detail.js';
import { dispatch } from './compile.js';
import type { Kernels, Pass, ProgramPass } from './kernels.js';
import {
  BINDINGS,
  dispatchOffset,
  GRID_DISPATCH,
  PLACE_TRIANGLES_DISPATCH,
  PLACE_VERTICES_DISPATCH,
  STITCH_DISPATCH,
  TILE_DISPATCH,
  type Binding,
} from './layout.js';
import type { Tables } from './tables.js';

/** The steps of a frame. Each can be repeated alone after a whole frame, which is how the benchmark times them. */
export const STAGES = [
  ...['refresh', 'survey', 'rate', 'edge rate', 'shape', 'scan'],
  ...['edges', 'weld', 'tiles', 'grids', 'stitch', 'place'],
] as const;
export type Stage = (typeof STAGES)[number];

export interface Workload {
  tables: Omit<Tables, 'words'>;
  chunkCount: number;
  edgeLanes: number;
  /** How many tries of the search for rates within the budget get dispatches of their own; see scan.wgsl. */
  wideTries: number;
}

/** A frame's kernels, bound to its buffers, and the order in which they run. */
export class Passes {
  private readonly bindGroups: Map<Pass, GPUBindGroup[]>;

  constructor(
    device: GPUDevice,
    private readonly kernels: Kernels,
    private readonly buffers: Record<Binding, GPUBuffer>,
    resources: GPUBindingResource[],
    private readonly workload: Workload,
  ) {
    const groupsOf = ({ pipeline, uses, finishes }: Pass): GPUBindGroup[] => {
      const groups: GPUBindGroupEntry[][] = [
        uses.map((name) => ({ binding: BINDINGS.indexOf(name), resource: { buffer: buffers[name] } })),
      ];
      if (finishes && resources.length > 0) groups.push(resources.map((resource, binding) => ({ binding, resource })));
      return groups.map((entries, index) =>
        device.createBindGroup({ layout: pipeline.getBindGroupLayout(index), entries }),
      );
    };
    const all = Object.values(kernels).flat();
    this.bindGroups = new Map(all.map((kernel) => [kernel, groupsOf(kernel)]));
  }

  survey(pass: GPUComputePassEncoder): void {
    this.runOnTiles(pass, this.kernels.survey);
  }

  /** Finds the rates and the places of all tiles and edges. */
  plan(pass: GPUComputePassEncoder, detail: Detail, wants: (stage: Stage) => boolean): void {
    const { kernels } = this;
    const { tables, chunkCount, wideTries } = this.workload;
    const threads = [tables.values.tileCount, tables.values.edgeCount, chunkCount];
    const [TILES, EDGES, CHUNKS] = [0, 1, 2];
    const ifNeeded = (kernel: Pass, items: number): void =>
      this.select(pass, kernel).dispatchWorkgroupsIndirect(this.buffers.planning, 12 * items);
    const run = isUniform(detail)
      ? ifNeeded
      : (kernel: Pass, items: number): void => this.run(pass, kernel, threads[items]);

    if (wants('rate')) {
      if (isUniform(detail)) this.run(pass, kernels.reuse, 1);
      run(kernels.rate, TILES);
      if (!isUniform(detail)) this.runOnTiles(pass, kernels.grade);
      if (isView(detail)) this.runOnTiles(pass, kernels.zoom);
    }
    if (wants('edge rate')) run(kernels.rateEdges, EDGES);
    if (wants('shape')) run(kernels.shapeTiles, TILES);
    if (!wants('scan')) return;
    run(kernels.sumChunks, CHUNKS);
    this.run(pass, kernels.scan, 1);
    for (let tries = isUniform(detail) ? 0 : wideTries; tries > 0; tries--) {
      ifNeeded(kernels.rescale!, TILES);
      ifNeeded(kernels.rateEdges, EDGES);
      ifNeeded(kernels.shapeTiles, TILES);
      ifNeeded(kernels.sumChunks, CHUNKS);
      this.run(pass, kernels.scan, 1);
    }
  }

  /** Makes the vertices and triangles of the plan. */
  fill(pass: GPUComputePassEncoder, wants: (stage: Stage) => boolean): void {
    const { kernels } = this;
    const { tables, edgeLanes } = this.workload;
    const { firstJob, values } = tables;
    const runPlanned = (kernel: Pass, slot: number): void =>
      this.select(pass, kernel).dispatchWorkgroupsIndirect(
        this.buffers.indirect,
        dispatchOffset(values.groupCount, slot),
      );

    if (wants('edges')) {
      for (const kernel of [...kernels.textureEdges, ...kernels.edges])
        this.run(pass, kernel, edgeLanes * (firstJob[kernel.program + 1] - firstJob[kernel.program]));
    }
    if (wants('weld')) {
      this.run(pass, kernels.weld, edgeLanes * values.weldCount);
      this.run(pass, kernels.echo, values.echoCount);
    }
    if (wants('tiles')) {
      for (const kernel of [...kernels.textureTiles, ...kernels.tiles])
        runPlanned(kernel, TILE_DISPATCH + kernel.program);
    }
    if (wants('grids')) runPlanned(kernels.fillGrids, GRID_DISPATCH);
    if (wants('stitch')) runPlanned(kernels.stitchSides, STITCH_DISPATCH);
    if (wants('place') && kernels.placeVertices) {
      runPlanned(kernels.placeVertices, PLACE_VERTICES_DISPATCH);
      runPlanned(kernels.placeTriangles!, PLACE_TRIANGLES_DISPATCH);
    }
  }

  private run(pass: GPUComputePassEncoder, kernel: Pass, threads: number): void {
    if (threads > 0) dispatch(this.select(pass, kernel), threads);
  }

  private runOnTiles(pass: GPUComputePassEncoder, kernels: ProgramPass[]): void {
    const { firstTile } = this.workload.tables;
    for (const kernel of kernels) this.run(pass, kernel, firstTile[kernel.program + 1] - firstTile[kernel.program]);
  }

  private select(pass: GPUComputePassEncoder, kernel: Pass): GPUComputePassEncoder {
    pass.setPipeline(kernel.pipeline);
    this.bindGroups.get(kernel)!.forEach((group, index) => pass.setBindGroup(index, group));
    return pass;
  }
}
