// An IGES file: a named solid, shell or group of trimmed surfaces for each body, and a subfigure for each part of an assembly.
import { IDENTITY } from '../../math/affine.js';
import { clamp } from '../../math/vec3.js';
import type { OutlinedBrep, OutlinedFace, OutlinedPart } from '../../operations/brep/faces.js';
import { isAssembly } from '../../operations/brep/rigid.js';
import { facesByBody } from '../../operations/brep/shells.js';
import { Entities, hollerith, reals, STATUS, type Parameter, type Pointer } from './write-entities.js';
import { writeMatrix } from './write-geometry.js';
import { arePatches, writePatch } from './write-patches.js';
import { writeSolids } from './write-solids.js';

const UNORDERED_GROUP = 7;

/** The lines of the file. All placements must be rigid, and all surfaces standard. */
export function writeIges({ parts, tolerance }: OutlinedBrep, name: string): string[] {
  const out = new Entities();
  const colors = new Map<string, Pointer>();
  const colorOf = ({ color }: OutlinedFace): Pointer | undefined => {
    if (!color) return undefined;
    const percents = reals(color.map((channel) => 100 * clamp(channel)));
    if (!colors.has(`${percents}`)) colors.set(`${percents}`, out.add(314, percents, { status: STATUS.definition }));
    return colors.get(`${percents}`)!;
  };
  const writeBodies = (part: OutlinedPart, status: string): Pointer[] =>
    facesByBody(part).flatMap((faces, body) => {
      if (faces.length === 0) return [];
      const isOneColor = faces.every(({ color }) => `${color}` === `${faces[0].color}`);
      const entry = { status, name: part.bodies[body].name, color: isOneColor ? colorOf(faces[0]) : undefined };
      if (!arePatches(part, faces, tolerance)) return writeSolids(out, part, faces, entry, colorOf);
      const members = faces.map((face) =>
        writePatch(out, part.edges, face, { status: STATUS.member, color: colorOf(face) }),
      );
      return out.add(402, [members.length, ...members], { ...entry, form: UNORDERED_GROUP });
    });

  if (!isAssembly(parts)) writeBodies(parts[0], STATUS.free);
  else
    parts.forEach((part, i) => {
      const bodies = writeBodies(part, STATUS.part);
      const head = [0, hollerith(part.name || `part ${i + 1}`), bodies.length];
      const definition = out.add(308, [...head, ...bodies], { status: STATUS.subfigure });
      for (const { name, map } of part.placements) {
        const transform = map.every((x, k) => x === IDENTITY[k]) ? 0 : writeMatrix(out, map);
        out.add(408, [definition, ...reals([0, 0, 0, 1])], { status: STATUS.free, transform, name });
      }
    });
  return out.lines('Written by Patchloom', globalsOf(name, tolerance));
}

function globalsOf(name: string, tolerance: number): Parameter[] {
  const time = new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '.');
  const [product, system, date] = [name || 'model', 'Patchloom', time].map(hollerith);
  const delimiters = ['1H,', '1H;'];
  const numberSizes = [32, 38, 6, 308, 15];
  const millimetres = ['1.', 2, '2HMM'];
  const lineWeights = [1, '1.'];
  const [version, unknown] = [11, ''];
  return [
    ...[...delimiters, product, product, system, system, ...numberSizes, product, ...millimetres, ...lineWeights],
    ...[date, ...reals([tolerance, 0]), unknown, unknown, version, 0, date],
  ];
}
