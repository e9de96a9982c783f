import assembly from '../../shaders/passes/assembly.wgsl?raw';
import bands from '../../shaders/passes/bands.wgsl?raw';
import bindings from '../../shaders/passes/bindings.wgsl?raw';
import blocks from '../../shaders/passes/blocks.wgsl?raw';
import colors from '../../shaders/passes/colors.wgsl?raw';
import echo from '../../shaders/passes/echo.wgsl?raw';
import edgeRate from '../../shaders/passes/edge-rate.wgsl?raw';
import edges from '../../shaders/passes/edges.wgsl?raw';
import evenBands from '../../shaders/passes/even-bands.wgsl?raw';
import grade from '../../shaders/passes/grade.wgsl?raw';
import gradedBands from '../../shaders/passes/graded-bands.wgsl?raw';
import indices from '../../shaders/passes/indices.wgsl?raw';
import lines from '../../shaders/passes/lines.wgsl?raw';
import noColors from '../../shaders/passes/no-colors.wgsl?raw';
import noPartSight from '../../shaders/passes/no-part-sight.wgsl?raw';
import noParts from '../../shaders/passes/no-parts.wgsl?raw';
import noPlaceSums from '../../shaders/passes/no-place-sums.wgsl?raw';
import outputWgsl from '../../shaders/passes/output.wgsl?raw';
import partSight from '../../shaders/passes/part-sight.wgsl?raw';
import ownParts from '../../shaders/passes/parts.wgsl?raw';
import placeSums from '../../shaders/passes/place-sums.wgsl?raw';
import place from '../../shaders/passes/place.wgsl?raw';
import planning from '../../shaders/passes/planning.wgsl?raw';
import profile from '../../shaders/passes/profile.wgsl?raw';
import rate from '../../shaders/passes/rate.wgsl?raw';
import rescale from '../../shaders/passes/rescale.wgsl?raw';
import reuse from '../../shaders/passes/reuse.wgsl?raw';
import scan from '../../shaders/passes/scan.wgsl?raw';
import shape from '../../shaders/passes/shape.wgsl?raw';
import sight from '../../shaders/passes/sight.wgsl?raw';
import compact from '../../shaders/passes/stored/compact.wgsl?raw';
import full from '../../shaders/passes/stored/full.wgsl?raw';
import sum from '../../shaders/passes/sum.wgsl?raw';
import survey from '../../shaders/passes/survey.wgsl?raw';
import tables from '../../shaders/passes/tables.wgsl?raw';
import tangentHull from '../../shaders/passes/tangent-hull.wgsl?raw';
import textureVertex from '../../shaders/passes/texture-vertex.wgsl?raw';
import tiles from '../../shaders/passes/tiles.wgsl?raw';
import vertex from '../../shaders/passes/vertex.wgsl?raw';
import view from '../../shaders/passes/view.wgsl?raw';
import weld from '../../shaders/passes/weld.wgsl?raw';
import zoom from '../../shaders/passes/zoom.wgsl?raw';
import { assemblyOf } from '../model/assembly.js';
import type { Structure } from '../model/model.js';
import type { SpanProgram } from '../patches/kind.js';
import type { Size } from './census.js';
import { compile, type Kernel } from './compile.js';
import type { Finish } from './finish.js';
import { layoutWgsl, type Binding } from './layout.js';
import { programParts } from './program-parts.js';
import { THREAD_SHAPES, type ThreadShape } from './thread-shape.js';
import type { VertexFormat } from './vertex-format.js';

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
  Record<'survey' | 'grade' | 'zoom' | 'edges' | 'tiles' | 'textureEdges' | 'textureTiles', ProgramPass[]> &
  Partial<Record<'rescale' | 'placeVertices' | 'placeTriangles', Pass>>;

/** A pass over the tiles or the edges of one program. */
export interface ProgramPass extends Pass {
  program: number;
}

export interface KernelOptions {
  finish: Finish;
  threadShape: ThreadShape;
  vertexFormat: VertexFormat;
  isPlacing: boolean;
  lengths?: Size;
  wideTries: number;
}

export async function compileKernels(
  device: GPUDevice,
  programs: SpanProgram[],
  structure: Structure,
  { finish, threadShape, vertexFormat, isPlacing, lengths, wideTries }: KernelOptions,
): Promise<Kernels> {
  const { patchColors: isColored, textures } = structure;
  // Without room for texture coordinates, only a displacement could have a use for them.
  const texture = vertexFormat === 'full' || finish.amplitude > 0 ? textures?.[0].program : undefined;
  const { EDGE_LANES, RUN, PLACE_RUN } = THREAD_SHAPES[threadShape];
  const stored = [
    `alias Vertices = array<Stored, ${lengths?.vertices ?? ''}>;`,
    `alias Triangles = array<Triangle, ${lengths?.triangles ?? ''}>;`,
    `const HAS_CURVATURES = ${finish.hasCurvatures ?? false};`,
    outputWgsl,
    { full, compact }[vertexFormat],
  ];
  const pass = async (name: string, parts: string[], uses: Binding[], more: Partial<Kernel> = {}): Promise<Pass> => {
    const common = [
      ...(uses.includes('vertices') || uses.includes('indices') ? stored : []),
      layoutWgsl,
      bindings,
      tables,
      bands,
    ];
    return {
      pipeline: await compile(device, { name, parts: [...parts, ...common], ...more }),
      uses: ['frame', ...(['reuse', 'placeVertices'].includes(name) ? uses : (['tables', ...uses] as const))],
      finishes: parts.includes(finish.wgsl),
    };
  };
  const entry = (
    entryPoint: string,
    parts: string[],
    uses: Binding[],
    constants?: Kernel['constants'],
  ): Promise<Pass> => pass(entryPoint, parts, uses, { entryPoint, constants });
  type Recipe = { parts: string[]; uses: Binding[]; constants?: Kernel['constants']; evaluates?: SpanProgram };
  const forPrograms = (name: string, recipeOf: (program: SpanProgram) => Recipe | undefined): Promise<ProgramPass[]> =>
    Promise.all(
      programs.flatMap((own, program) => {
        const recipe = recipeOf(own);
        if (!recipe) return [];
        const { parts, uses, constants, evaluates } = recipe;
        const made = pass(
          `${own.name} ${name}`,
          [...(evaluates ? programParts(evaluates) : []), ...parts],
          evaluates ? ['records', ...uses] : uses,
          {
            constants: { PROGRAM: program, ...constants },
            foreign: { displacement: finish.foreign, surface: evaluates?.foreign },
          },
        );
        return [made.then((kernel) => ({ ...kernel, program }))];
      }),
    );
  const output: Binding[] = isColored ? ['plan', 'vertices', 'colors'] : ['plan', 'vertices'];
  const colorParts = isColored ? colors : noColors;
  const [partParts, sightOfPart] = assemblyOf(structure) ? [[assembly, ownParts], partSight] : [[noParts], noPartSight];
  const viewParts = [view, ...partParts, sightOfPart];
  const rating: Binding[] = assemblyOf(structure) ? ['surveys', 'plan', 'seen'] : ['surveys', 'plan'];
  const placeParts = [assembly, `const PLACE_RUN = ${PLACE_RUN}u;`];
  const scanParts = [
    blocks,
    rescale,
    edgeRate,
    shape,
    sum,
    planning,
    scan,
    ...(isPlacing ? [...placeParts, placeSums] : [noPlaceSums]),
  ];
  const vertexParts = [
    finish.wgsl,
    ...partParts,
    `const SMOOTH_TEXTURE = ${texture !== undefined};`,
    vertex,
    colorParts,
  ];

  const pending = {
    reuse: pass('reuse', [planning, reuse], ['plan', 'indirect', 'planning']),
    rate: pass('rate', [...viewParts, sight, rate], rating),
    ...(wideTries > 0 && { rescale: entry('rescale', [rescale], ['plan']) }),
    rateEdges: entry('rateEdges', [edgeRate], ['plan']),
    shapeTiles: entry('shapeTiles', [shape], ['plan']),
    sumChunks: entry('sumChunks', [blocks, sum], ['plan'], { RUN }),
    scan: pass('scan', scanParts, ['plan', 'indirect', 'planning', ...(isPlacing ? ['seen' as const] : [])], {
      constants: { RUN },
    }),
    weld: pass('weld', [weld], ['plan', 'vertices'], { constants: { EDGE_LANES } }),
    echo: pass('echo', [echo, colorParts], output.slice(1)),
    fillGrids: entry('fillGrids', [blocks, indices], ['plan', 'indices'], { RUN }),
    stitchSides: entry('stitchSides', [blocks, indices], ['plan', 'indices']),
    ...(isPlacing && {
      placeVertices: entry(
        'placeVertices',
        [...placeParts, colorParts, place],
        [...output, 'placedVertices', ...(isColored ? (['placedColors'] as const) : [])],
      ),
      placeTriangles: entry('placeTriangles', [...placeParts, noColors, place], ['plan', 'indices', 'placedIndices']),
    }),
    survey: forPrograms('survey', (evaluates) => ({
      evaluates,
      uses: ['surveys'],
      ...(evaluates.pieces
        ? { parts: [view, tangentHull, lines, profile] }
        : {
            parts: [view, tangentHull, survey],
            constants: { BOUND_CUTS: evaluates.boundCuts, BOUNDS_WHOLE: Number(evaluates.boundsWhole ?? false) },
          }),
    })),
    grade: forPrograms(
      'grade',
      ({ pieces }) => pieces && { parts: [...viewParts, sight, lines, gradedBands, grade], uses: rating },
    ),
    zoom: forPrograms('zoom', (evaluates) => ({
      evaluates,
      parts: [...viewParts, sight, tangentHull, evaluates.pieces ? lines + gradedBands : evenBands, zoom],
      uses: rating,
    })),
    edges: forPrograms('edges', (evaluates) => ({
      evaluates,
      parts: [...vertexParts, edges],
      uses: output,
      constants: { EDGE_LANES },
    })),
    tiles: forPrograms('tiles', (evaluates) => ({
      evaluates,
      parts: [...vertexParts, blocks, tiles],
      uses: output,
      constants: { RUN },
    })),
    textureEdges: forPrograms(
      'texture edges',
      () =>
        texture && {
          evaluates: texture,
          parts: [textureVertex, edges],
          uses: ['plan', 'vertices'],
          constants: { EDGE_LANES },
        },
    ),
    textureTiles: forPrograms(
      'texture tiles',
      () =>
        texture && {
          evaluates: texture,
          parts: [textureVertex, blocks, tiles],
          uses: ['plan', 'vertices'],
          constants: { RUN },
        },
    ),
  };
  return Object.fromEntries(
    await Promise.all(Object.entries(pending).map(async ([name, promise]) => [name, await promise])),
  );
}
