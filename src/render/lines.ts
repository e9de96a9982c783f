import { USAGE, writeBuffer } from '../gpu/device.js';
import { IDENTITY, mapPoint } from '../math/affine.js';
import { pointAt, sub, type Vec3 } from '../math/vec3.js';
import { assemblyOf, placedPatchCount } from '../model/assembly.js';
import type { Model } from '../model/model.js';
import { measureJoins } from '../operations/joins.js';

/** Line segments of one colour, as pairs of points in model coordinates. */
export interface Lines {
  ends: Vec3[];
  colour: Vec3;
}

export const LINE_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: 24,
  attributes: [0, 1].map((shaderLocation) => ({ shaderLocation, offset: 12 * shaderLocation, format: 'float32x3' })),
};

const segmentsOf = (points: Vec3[]): Vec3[] => points.slice(1).flatMap((point, i) => [points[i], point]);

/** The polygons, control nets or curves that a model was made from. */
export function cageLines({ source }: Model): Lines {
  const ends =
    source.outlines?.(source.points).flatMap(segmentsOf) ??
    Array.from(source.lines, (point) => pointAt(source.points, point));
  return { ends, colour: [0.45, 0.85, 1] };
}

/** The patches' edges: green where they join smoothly, yellow at a kink of over 0.1 degrees, red at a gap, white where open. */
export function edgeLines(model: Model): Lines[] {
  const colours: Vec3[] = [
    [0.1, 0.85, 0.35],
    [1, 0.9, 0.1],
    [1, 0.1, 0.15],
    [1, 1, 1],
  ];
  const lines = colours.map((colour): Lines => ({ ends: [], colour }));
  const steps = placedPatchCount(model.structure) > 2000 ? 4 : 32;
  const assembly = assemblyOf(model.structure);
  for (const { patch, patches, gap, kink, placeAt } of measureJoins(model)) {
    const part = assembly?.parts[assembly.partOf(patch)];
    const grade =
      patches === 1 ? 3 : gap.value * (part?.stretch ?? 1) > 1e-6 * model.size ? 2 : Number(kink.value > 0.1);
    const points = Array.from({ length: steps + 1 }, (_, k) => placeAt(k / steps).position);
    for (const { map } of part?.instances ?? [{ map: IDENTITY }])
      lines[grade].ends.push(...segmentsOf(points.map((point) => mapPoint(map, point))));
  }
  return lines;
}

/** A vertex buffer of exactly these lines. */
export function uploadLines(device: GPUDevice, { ends, colour }: Lines, origin: Vec3): GPUBuffer {
  const values = new Float32Array(6 * ends.length);
  ends.forEach((end, i) => values.set([...sub(end, origin), ...colour], 6 * i));
  const buffer = device.createBuffer({
    label: 'patchloom lines',
    size: values.byteLength,
    usage: USAGE.VERTEX | USAGE.COPY_DST,
  });
  writeBuffer(device, buffer, values);
  return buffer;
}
