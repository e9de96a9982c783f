import { distinctPoints } from '../../math/distinct-points.js';
import type { Group } from '../../model/model.js';
import { batches, utf8, type MeshWriter } from './source.js';

/** The shortest digits that read back as the same f32. */
function singleDigits(x: number): number {
  for (let digits = 7; ; digits++) {
    const short = Number(x.toPrecision(digits));
    if (Math.fround(short) === x) return short;
  }
}

/** A name must stay on its own line, and must not continue onto the next. */
const oneLine = (name: string): string => name.replace(/[\p{Cc}\u2028\u2029]+|\\(?=\s*$)/gu, '_');

function* lines(count: number, line: (index: number) => string, first = 0): Generator<Uint8Array> {
  for (const [start, end] of batches(count, first))
    yield utf8(Array.from({ length: end - start }, (_, i) => line(start + i)).join(''));
}

/** Wavefront OBJ. Equal positions are written once, so the mesh is joined by index across creases and seams too. */
export const objWriter: MeshWriter = {
  passes: 1,
  async *write({ model, pieces }) {
    const { patchUvs, materialLibraries } = model.structure;
    yield utf8(`# made by Patchloom\n${materialLibraries.map((name) => `mtllib ${oneLine(name)}\n`).join('')}`);
    let [firstPoint, firstVertex] = [1, 1];
    let current: Group = { name: '', material: '' };
    for await (const { positions, normals, uvs, colors, indices, groups } of pieces()) {
      const { pointOf, firsts } = distinctPoints(positions);
      const digits = normals instanceof Float32Array ? singleDigits : (x: number): number => x;
      const count = positions.length / 3;
      const color = (at: number): string =>
        colors ? ` ${[0, 1, 2].map((k) => digits(colors[at + k])).join(' ')}` : '';
      yield* lines(
        firsts.length,
        (i) => `v ${positions.subarray(3 * firsts[i], 3 * firsts[i] + 3).join(' ')}${color(3 * firsts[i])}\n`,
      );
      yield* lines(
        count,
        (i) => `vn ${digits(normals[3 * i])} ${digits(normals[3 * i + 1])} ${digits(normals[3 * i + 2])}\n`,
      );
      if (patchUvs) yield* lines(count, (i) => `vt ${digits(uvs[2 * i])} ${digits(uvs[2 * i + 1])}\n`);
      const corner = (at: number): string =>
        `${firstPoint + pointOf[indices[at]]}/${patchUvs ? firstVertex + indices[at] : ''}/${firstVertex + indices[at]}`;
      for (const group of groups.filter(({ count }) => count > 0)) {
        if (group.name !== current.name) yield utf8(`g ${oneLine(group.name) || 'default'}\n`);
        if (group.material !== current.material) yield utf8(`usemtl ${oneLine(group.material) || 'default'}\n`);
        current = group;
        yield* lines(
          (group.start + group.count) / 3,
          (i) => `f ${corner(3 * i)} ${corner(3 * i + 1)} ${corner(3 * i + 2)}\n`,
          group.start / 3,
        );
      }
      firstPoint += firsts.length;
      firstVertex += count;
    }
  },
};
