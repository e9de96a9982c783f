// What Open CASCADE finds in a STEP or IGES file.
import occtImport from 'occt-import-js';
import { cross, dot, length, sub } from '../../src/math/vec3.ts';

let occt;

/** `deflection` is a share of the size. Each mesh is a solid or a sheet, with its faces welded where their points are equal. */
export async function readBack(format, text, { deflection = 1e-3, angle = 0.15 } = {}) {
  occt ??= await occtImport({ print() {} });
  const { success, root, meshes } = occt.ReadFile(format, new TextEncoder().encode(text), {
    linearDeflectionType: 'bounding_box_ratio',
    linearDeflection: deflection,
    angularDeflection: angle,
  });
  if (!success) throw new Error(`Open CASCADE cannot read this ${format} file`);
  const measured = meshes.map(measure);
  const total = (name) => measured.reduce((sum, mesh) => sum + mesh[name], 0);
  const totals = Object.fromEntries(['area', 'volume', 'faces', 'closed'].map((name) => [name, total(name)]));
  return { root, meshes: measured, ...totals };
}

function measure({ name, color, attributes, index, brep_faces: faces }) {
  const xyz = attributes.position.array;
  const numbers = new Map();
  const welded = Array.from({ length: xyz.length / 3 }, (_, i) => {
    const key = xyz.slice(3 * i, 3 * i + 3).join();
    return numbers.get(key) ?? numbers.set(key, numbers.size).get(key);
  });
  const unmatched = new Map();
  let [area, volume] = [0, 0];
  for (let at = 0; at < index.array.length; at += 3) {
    const corners = index.array.slice(at, at + 3);
    const [a, b, c] = corners.map((i) => xyz.slice(3 * i, 3 * i + 3));
    const normal = cross(sub(b, a), sub(c, a));
    area += length(normal) / 2;
    volume += dot(a, normal) / 6;
    corners.forEach((corner, k) => {
      const [from, to] = [welded[corner], welded[corners[(k + 1) % 3]]];
      const key = Math.min(from, to) * welded.length + Math.max(from, to);
      unmatched.set(key, (unmatched.get(key) ?? 0) + Math.sign(to - from));
    });
  }
  const closed = area > 0 && [...unmatched.values()].every((count) => count === 0);
  const drawn = faces.filter(({ first, last }) => last >= first);
  return { name, color, area, volume, closed, faces: drawn.length, colors: drawn.map((face) => face.color) };
}
