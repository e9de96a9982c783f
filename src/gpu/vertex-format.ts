import { PatchloomError, quoted } from '../errors.js';

/** `full` is 32 bytes. `compact` is 16: the position, and the normal as two 16-bit numbers, with no texture coordinates. */
export type VertexFormat = 'full' | 'compact';

const POSITION: GPUVertexAttribute = { shaderLocation: 0, offset: 0, format: 'float32x3' };

/** As the files of shaders/passes/stored write them. */
export const VERTEX_LAYOUTS: Record<VertexFormat, GPUVertexBufferLayout> = {
  full: {
    arrayStride: 32,
    attributes: [
      POSITION,
      { shaderLocation: 1, offset: 12, format: 'float32x3' },
      { shaderLocation: 2, offset: 24, format: 'float32x2' },
    ],
  },
  compact: { arrayStride: 16, attributes: [POSITION, { shaderLocation: 1, offset: 12, format: 'snorm16x2' }] },
};

export const COLOR_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: 12,
  attributes: [{ shaderLocation: 3, offset: 0, format: 'float32x3' }],
};

/** For each format, WGSL that defines `fn unpackNormal(stored) -> vec3f`. */
export const NORMAL_WGSL: Record<VertexFormat, string> = {
  full: 'fn unpackNormal(normal: vec3f) -> vec3f { return normal; }\n',
  compact: `fn unpackNormal(folded: vec2f) -> vec3f {
  let z = 1 - abs(folded.x) - abs(folded.y);
  return normalize(vec3f(folded + min(z, 0) * select(vec2f(-1), vec2f(1), folded >= vec2f(0)), z));
}\n`,
};

export function checkVertexFormat(format: VertexFormat): void {
  if (!Object.hasOwn(VERTEX_LAYOUTS, format))
    throw new PatchloomError('bad-option', `vertexFormat is full or compact, not ${quoted(String(format))}`);
}

export interface Attributes {
  positions: Float64Array;
  normals: Float32Array;
  uvs: Float32Array;
}

export function unpackVertices(
  bytes: ArrayBuffer,
  format: VertexFormat,
  count: number,
  origin: readonly number[],
): Attributes {
  const [floats, shorts] = [new Float32Array(bytes), new Int16Array(bytes)];
  const [positions, normals] = [new Float64Array(3 * count), new Float32Array(3 * count)];
  const uvs = new Float32Array(2 * count);
  const stride = VERTEX_LAYOUTS[format].arrayStride / 4;
  for (let vertex = 0, at = 0; vertex < count; vertex++, at += stride) {
    for (let k = 0; k < 3; k++) positions[3 * vertex + k] = origin[k] + floats[at + k];
    if (format === 'compact') {
      normals.set(unfolded(shorts[2 * at + 6] / 32767, shorts[2 * at + 7] / 32767), 3 * vertex);
      continue;
    }
    for (let k = 0; k < 3; k++) normals[3 * vertex + k] = floats[at + 3 + k];
    for (let k = 0; k < 2; k++) uvs[2 * vertex + k] = floats[at + 6 + k];
  }
  return { positions, normals, uvs };
}

function unfolded(a: number, b: number): number[] {
  const z = 1 - Math.abs(a) - Math.abs(b);
  const [x, y] = [a, b].map((own) => own + Math.min(z, 0) * (own < 0 ? -1 : 1));
  const length = Math.sqrt(x * x + y * y + z * z);
  return [x / length, y / length, z / length];
}
