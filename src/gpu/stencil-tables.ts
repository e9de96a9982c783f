import { bucket, bucketsOf } from '../math/buckets.js';
import type { LinearMap, Slot } from '../patches/linear-map.js';
import { NONE } from './layout.js';
import { startOf, type PackedRecords } from './records.js';

/** One dispatch of shaders/passes/refresh.wgsl. It reads only what earlier ones have written. */
export interface Stage {
  kernel: 'rowsToPoints' | 'rowsToRecords' | 'nets';
  first: number;
  count: number;
}

export interface StencilTables {
  words: Uint32Array;
  matrices: Float32Array;
  stages: Stage[];
  /** The inputs, and the rows that the GPU keeps. */
  pointCount: number;
}

const NET_WORDS = 20;

export function packStencils(
  { stencils, writes, nets }: LinearMap,
  layout: Omit<PackedRecords, 'values'>,
): StencilTables {
  const { start, sources, weights, inputCount, count } = stencils;
  const slotOf = ({ patch, span, slot }: Slot): number => startOf(layout, patch, span) + slot;
  const forSources = (point: number, visit: (source: number, entry: number) => void): void => {
    for (let at = start[point - inputCount]; at < start[point - inputCount + 1]; at++) visit(sources[at], at);
  };

  // Isolation makes some points that no patch comes to need.
  const isRead = new Uint8Array(count);
  const markRead = (point: number): number => (isRead[point] = 1);
  for (const { net } of nets) net.points.forEach(markRead);
  for (const { point } of writes) forSources(point, markRead);
  for (let point = count - 1; point >= inputCount; point--) if (isRead[point]) forSources(point, markRead);

  const [depth, place] = [new Uint16Array(count), new Uint32Array(count).map((_, point) => point)];
  let deepest = 0;
  for (let point = inputCount; point < count; point++) {
    if (isRead[point]) forSources(point, (source) => (depth[point] = Math.max(depth[point], depth[source] + 1)));
    deepest = Math.max(deepest, depth[point]);
  }
  // Neighbouring threads get rows of about one length.
  const lengthClass = (point: number): number =>
    depth[point] && Math.min(15, start[point - inputCount + 1] - start[point - inputCount]);
  const sorted = bucketsOf(count, 16 * (deepest + 1), (point) => 16 * depth[point] + lengthClass(point));
  const kept = sorted.items.subarray(bucket(sorted, 0).length);
  kept.forEach((point, i) => (place[point] = inputCount + i));

  const rows = [...kept, ...writes.map(({ point }) => point)];
  const netsAt = 2 * rows.length + 1;
  let entry = netsAt + NET_WORDS * nets.length;
  const words = new Uint32Array(
    rows.reduce((total, point) => total + 2 * (start[point - inputCount + 1] - start[point - inputCount]), entry),
  );
  const floats = new Float32Array(words.buffer);
  rows.forEach((point, row) => {
    words[2 * row] = entry;
    words[2 * row + 1] = row < kept.length ? place[point] : slotOf(writes[row - kept.length]);
    forSources(point, (source, at) => {
      words[entry++] = place[source];
      floats[entry++] = weights[at];
    });
  });
  words[2 * rows.length] = entry;

  const matrices = new Map<Float64Array, number>();
  const indexOf = (matrix: Float64Array): number =>
    matrices.get(matrix) ?? matrices.set(matrix, matrices.size).size - 1;
  nets.forEach((job, i) => {
    const { points, alongU, alongV } = job.net;
    words.set(
      [slotOf(job), job.slot > 0 ? place[job.base] : NONE, indexOf(alongU), indexOf(alongV)],
      netsAt + NET_WORDS * i,
    );
    points.forEach((point, k) => (words[netsAt + NET_WORDS * i + 4 + k] = place[point]));
  });

  const rowAt = (level: number): number => sorted.start[16 * level] - sorted.start[16];
  const stages: Stage[] = [
    ...Array.from({ length: deepest }, (_, k): Stage => ({
      kernel: 'rowsToPoints',
      first: 2 * rowAt(k + 1),
      count: rowAt(k + 2) - rowAt(k + 1),
    })),
    { kernel: 'rowsToRecords', first: 2 * kept.length, count: writes.length },
    { kernel: 'nets', first: netsAt, count: nets.length },
  ];
  return {
    words,
    matrices: Float32Array.from([...matrices.keys()].flatMap((matrix) => [...matrix])),
    stages: stages.filter((stage) => stage.count > 0),
    pointCount: inputCount + kept.length,
  };
}
