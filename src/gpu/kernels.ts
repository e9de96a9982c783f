import bands from '../../shaders/passes/bands.wgsl?raw';
import bindings from '../../shaders/passes/bindings.wgsl?raw';
import blocks from '../../shaders/passes/blocks.wgsl?raw';
import echo from '../../shaders/passes/echo.wgsl?raw';
import edgeRate from '../../shaders/passes/edge-rate.wgsl?raw';
import edges from '../../shaders/passes/edges.wgsl?raw';
import indices from '../../shaders/passes/indices.wgsl?raw';
import rate from '../../shaders/passes/rate.wgsl?raw';
import reuse from '../../shaders/passes/reuse.wgsl?raw';
import scan from '../../shaders/passes/scan.wgsl?raw';
import shape from '../../shaders/passes/shape.wgsl?raw';
import sum from '../../shaders/passes/sum.wgsl?raw';
import survey from '../../shaders/passes/survey.wgsl?raw';
import tables from '../../shaders/passes/tables.wgsl?raw';
import tangentHull from '../../shaders/passes/tangent-hull.wgsl?raw';
import tiles from '../../shaders/passes/tiles.wgsl?raw';
import vertex from '../../shaders/passes/vertex.wgsl?raw';
import view from '../../shaders/passes/view.wgsl?raw';
import weld from '../../shaders/passes/weld.wgsl?raw';
import zoom from '../../shaders/passes/zoom.wgsl?raw';
import normal from '../../shaders/patches/normal.wgsl?raw';
import programInterface from '../../shaders/patches/program.wgsl?raw';
import type { SpanProgram } from '../patches/kind.js';
import { compile, type Kernel } from './compile.js';
import type { Finish } from './finish.js';
import { layoutWgsl } from './layout.js';
import { THREAD_SHAPES, type ThreadShape } from './thread-shape.js';

/** The buffers of bindings.wgsl, in the order of their bindings. */
export const BINDINGS = [
  'frame',
  'tables',
  'records',
  'surveys',
  'plan',
  'indirect',
  'vertices',
  'indices',
  'planning',
] as const;
export type Binding = (typeof BINDINGS)[number];

export interface Pass {
  pipeline: GPUComputePipeline;
  uses: Binding[];
  /** Whether it runs the {@link Finish}, and so takes its resources. */
  finishes?: boolean;
}

export type Kernels = Record<
  'reuse' | 'rate' | 'rateEdges' | 'shapeTiles' | 'sumChunks' | 'scan' | 'weld' | 'echo' | 'fillGrids' | 'stitchSides',
  Pass
> &
  Record<'survey' | 'zoom' | 'edges' | 'tiles', Pass[]>;

/** A program with all that its WGSL relies on. */
export const programParts = (program: SpanProgram): string[] => [program.wgsl, programInterface, normal];

export async function compileKernels(
  device: GPUDevice,
  programs: SpanProgram[],
  finish: Finish,
  threadShape: ThreadShape,
): Promise<Kernels> {
  const { EDGE_LANES, RUN } = THREAD_SHAPES[threadShape];
  const pass = async (name: string, parts: string[], uses: Binding[], more: Partial<Kernel> = {}): Promise<Pass> => ({
    pipeline: await compile(device, { name, parts: [...parts, layoutWgsl, bindings, tables, bands], ...more }),
    uses: name === 'reuse' ? uses : ['frame', 'tables', ...uses],
    finishes: parts.includes(finish.wgsl),
  });
  const entry = (
    entryPoint: string,
    parts: string[],
    uses: Binding[],
    constants?: Kernel['constants'],
  ): Promise<Pass> => pass(entryPoint, parts, uses, { entryPoint, constants });
  const forPrograms = (
    name: string,
    parts: string[],
    uses: Binding[],
    constantsOf: (program: SpanProgram) => Kernel['constants'],
  ): Promise<Pass[]> =>
    Promise.all(
      programs.map((program, PROGRAM) =>
        pass(`${program.name} ${name}`, [...programParts(program), ...parts], ['records', ...uses], {
          constants: { PROGRAM, ...constantsOf(program) },
          foreign: { displacement: finish.foreign, surface: program.foreign },
        }),
      ),
    );

  const pending = {
    reuse: pass('reuse', [reuse], ['frame', 'plan', 'indirect', 'planning']),
    rate: pass('rate', [view, rate], ['surveys', 'plan']),
    rateEdges: entry('rateEdges', [edgeRate], ['plan']),
    shapeTiles: entry('shapeTiles', [shape], ['plan']),
    sumChunks: entry('sumChunks', [blocks, sum], ['plan'], { RUN }),
    scan: pass('scan', [blocks, edgeRate, shape, sum, scan], ['plan', 'indirect'], { constants: { RUN } }),
    weld: pass('weld', [weld], ['plan', 'vertices'], { constants: { EDGE_LANES } }),
    echo: pass('echo', [echo], ['plan', 'vertices'], { constants: { EDGE_LANES } }),
    fillGrids: entry('fillGrids', [blocks, indices], ['plan', 'indices'], { RUN }),
    stitchSides: entry('stitchSides', [blocks, indices], ['plan', 'indices']),
    survey: forPrograms('survey', [view, tangentHull, survey], ['surveys'], ({ boundCuts }) => ({
      BOUND_CUTS: boundCuts,
    })),
    zoom: forPrograms('zoom', [view, tangentHull, zoom], ['surveys', 'plan'], () => ({})),
    edges: forPrograms('edges', [finish.wgsl, vertex, edges], ['plan', 'vertices'], () => ({ EDGE_LANES })),
    tiles: forPrograms('tiles', [finish.wgsl, vertex, blocks, tiles], ['plan', 'vertices'], () => ({ RUN })),
  };
  return Object.fromEntries(
    await Promise.all(Object.entries(pending).map(async ([name, promise]) => [name, await promise])),
  );
}
