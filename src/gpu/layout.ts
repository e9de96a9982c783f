// The records that TypeScript writes and WGSL reads, defined once. Each field gives its width in 32-bit words.
import {
  LATTICE,
  MOST_EDGE_BANDS,
  MOST_SEGMENTS,
  MOST_TILE_BANDS as TILE_BANDS,
  SEGMENT,
} from '../tessellation/bands.js';
import { HALF_LINES } from '../tessellation/profile.js';
import { GRID } from '../tessellation/shape.js';
import { BRIEF_TILES } from '../tessellation/survey.js';
import { FEW_SEGMENTS } from '../tessellation/zoom.js';

/** Each field's offset, and the record's size as `WORDS`. */
function record<Field extends string>(widths: Record<Field, number>): Record<Field | 'WORDS', number> {
  let words = 0;
  const offsets = Object.entries<number>(widths).map(([field, width]) => [field, (words += width) - width]);
  return { ...Object.fromEntries(offsets), WORDS: words };
}

export const [WORKGROUP, DISPATCH_ROW, CHUNK, SURVEY_SIZE, DRAW_WORDS] = [64, 32768, 16, 15, 5];
export const [NONE, CORNER_BIT] = [0xffffffff, 0x80000000];
/** The indirect buffer holds a draw of everything, one of each group, and then these dispatches. */
export const [GRID_DISPATCH, STITCH_DISPATCH, PLACE_VERTICES_DISPATCH, PLACE_TRIANGLES_DISPATCH, TILE_DISPATCH] = [
  0, 1, 2, 3, 4,
];

export const dispatchOffset = (groupCount: number, slot: number): number =>
  4 * (DRAW_WORDS * (groupCount + 1) + 3 * slot);
/** The search for rates within the budget ends after this many tries, the last of which is the best that has fitted. */
export const MOST_TRIES = 13;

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
  'colors',
  'placedVertices',
  'placedIndices',
  'placedColors',
  'seen',
] as const;
export type Binding = (typeof BINDINGS)[number];

// In `tables`. PLACE is a tile's place in the draw order, and IN_PLACE the tile that has this one's number as its place.
export const TILE = record({
  RECORD: 1,
  TEXTURE: 1,
  PATCH: 1,
  SHARE: 1,
  LEAST: 1,
  PLACE: 1,
  IN_PLACE: 1,
  USES: 5,
  RECT: 4,
  UVS: 8,
});
// SIBLING is the next use of the same edge; ENDS are SPAN as f32; VERTICES are the corners at its start and its end.
export const USE = record({ EDGE: 1, SIDE: 1, SIBLING: 1, COPY: 1, SPAN: 2, ENDS: 2, VERTICES: 2 });
export const EDGE = record({ USE: 1, COPIES: 1 });
// A job evaluates the vertex CORNER at the start of a use, or if that is NONE those along its edge. Unless SEAM is NONE, it
// repeats them with the texture coordinates that this seam has at its two ends.
export const JOB = record({ USE: 1, CORNER: 1, SEAM: 1 });
export const ECHO = record({ SOURCE: 1, UV: 2 });
export const PROGRAM = record({ TILE: 1, JOB: 1 });

// In `plan`: the header, the STATE of each tile, the CUT of each edge, and two levels of prefix sums.
// SUMMED says that the scan has work; TRIES, FACTOR and BRACKET are its search.
export const HEADER = record({
  VERTICES: 1,
  TRIANGLES: 1,
  COARSENED: 1,
  PLANNED_RATE: 1,
  SUMMED: 1,
  TRIES: 1,
  FACTOR: 1,
  BRACKET: 4,
});
// WANTED are the bands before the budget has its say; SIZE is the columns and rows of inner vertices.
export const STATE = record({
  WANTED: 2 * TILE_BANDS,
  BANDS: 2 * TILE_BANDS,
  DRAWN: 1,
  CLOSE: 1,
  CAPPED: 1,
  STRIP: 1,
  SIZE: 2,
  TRIANGLES: 1,
});
export const CUT = record({ SEGMENTS: 1, VERTICES: 1, BAND_COUNT: 1, BANDS: MOST_EDGE_BANDS });

// Then, for an assembly, these tables. A part gives its first PATCH, PLACEMENT and RANGE, and one more part ends the last.
export const PART = record({ PATCH: 1, PLACEMENT: 1, RANGE: 1, STRETCH: 1, ANCHOR: 3, VERTICES: 1 });
// SCALE is the cube root of the determinant, and COPY the placement's first.
export const PLACEMENT = record({ MAP: 12, NORMAL_MAP: 9, STRETCH: 1, SCALE: 1, COPY: 1 });
// The SIZE vertices of a range of ITEMS start at SOURCE in the parts' own mesh, and at OFFSET among those of their part.
export const RANGE = record({ ITEMS: 2, SOURCE: 1, OFFSET: 1, SIZE: 1 });
// A copy is one group in one placement. Its VERTEX and TRIANGLE are its first in the output; one more holds the totals.
export const COPY = record({ GROUP: 1, PART: 1, PLACEMENT: 1, VERTEX: 1, TRIANGLE: 1 });

const FRAME_VECTORS = { planes: 24, depth: 4, origin: 4 };
const FRAME_FLOATS = [
  'tolerance',
  'tolerancePerDepth',
  'nearest',
  'rounding',
  'unitArea',
  'amplitude',
  'waveNumber',
  'leastLoad',
] as const;
const FRAME_WHOLES = [
  ...['rate', 'cull', 'lanes', 'blockRuns', 'firstPlace', 'endPlace', 'mostTriangles', 'mostVertices', 'wideTries'],
  ...['tileCount', 'edgeCount', 'weldCount', 'echoCount', 'groupCount', 'programCount', 'chunkCount', 'cornerVertices'],
  ...[
    'usesAt',
    'edgesAt',
    'jobsAt',
    'seamsAt',
    'weldsAt',
    'echoesAt',
    'colorsAt',
    'groupsAt',
    'programsAt',
    'edgeStatesAt',
    'offsetsAt',
    'chunksAt',
  ],
  ...['partCount', 'copyCount', 'partsAt', 'placementsAt', 'rangesAt', 'copiesAt', 'groupCopiesAt'],
] as const;
const SCALARS: readonly string[] = [...FRAME_FLOATS, ...FRAME_WHOLES];
const FRAME: Record<string, number> = record({
  ...FRAME_VECTORS,
  ...Object.fromEntries(SCALARS.map((name) => [name, 1])),
});

export type FrameValues = Partial<
  Record<(typeof FRAME_FLOATS | typeof FRAME_WHOLES)[number], number> &
    Record<keyof typeof FRAME_VECTORS, readonly number[]>
>;

export const newFrameWords = (): Uint32Array => new Uint32Array(4 * Math.ceil(FRAME.WORDS / 4));

export function setFrameValues(words: Uint32Array, values: FrameValues): void {
  const floats = new Float32Array(words.buffer);
  for (const [name, value] of Object.entries(values)) {
    if (typeof value !== 'number') floats.set(value, FRAME[name]);
    else (FRAME[name] < FRAME[FRAME_WHOLES[0]] ? floats : words)[FRAME[name]] = value;
  }
}

const constantsWgsl = (values: Record<string, number>, prefix = ''): string =>
  Object.entries(values)
    .map(([name, value]) => `const ${prefix}${name} = ${value}u;\n`)
    .join('');

export const dispatchWgsl = constantsWgsl({ WORKGROUP, DISPATCH_ROW });

export const layoutWgsl = [
  dispatchWgsl,
  constantsWgsl({
    CHUNK,
    MOST_TRIES,
    TILE_BANDS,
    SURVEY_SIZE,
    DRAW_WORDS,
    NONE,
    CORNER_BIT,
    GRID_DISPATCH,
    STITCH_DISPATCH,
    PLACE_VERTICES_DISPATCH,
    PLACE_TRIANGLES_DISPATCH,
    TILE_DISPATCH,
  }),
  constantsWgsl({ LATTICE, MOST_EDGE_BANDS, MOST_SEGMENTS, SEGMENT, GRID, FEW_SEGMENTS, HALF_LINES, BRIEF_TILES }),
  ...Object.entries({ TILE, USE, EDGE, JOB, ECHO, PROGRAM, HEADER, STATE, CUT, PART, PLACEMENT, RANGE, COPY }).map(
    ([name, fields]) => constantsWgsl(fields, `${name}_`),
  ),
  'struct Frame { planes: array<vec4f, 6>, depth: vec4f, origin: vec4f, ',
  ...FRAME_FLOATS.map((name) => `${name}: f32, `),
  ...FRAME_WHOLES.map((name) => `${name}: u32, `),
  '}\n',
].join('');
