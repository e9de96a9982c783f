// A CAD model is saved as its faces, which are exact and far smaller than the patches that are cut from them.
import { PatchloomError } from '../../errors.js';
import type { Brep, BrepBody, BrepEdge, BrepFace, BrepPart } from '../../model/brep.js';
import { readCurve, readSurface, writeCurve, writeSurface } from './geometry.js';
import { readPlacements, writePlacements } from './parts.js';
import {
  asFields,
  asFlag,
  asIndex,
  asList,
  asPositive,
  asText,
  asVector,
  field,
  optionalField,
  type Fields,
} from './values.js';

const linesOf = (entries: unknown[]): string => `[\n${entries.map((entry) => JSON.stringify(entry)).join(',\n')}\n]`;

/** The text of the `brep` field, with a line for each edge and each face. */
export function writeBrep({ parts, tolerance }: Brep): string {
  const texts = parts.map(({ name, placements, bodies, vertices, edges, faces }) => {
    const head = JSON.stringify({
      name,
      placements: writePlacements(placements),
      bodies: bodies.map(({ name, material }) => ({ name, material })),
      vertices,
    });
    return `${head.slice(0, -1)},\n"edges":${linesOf(edges.map(writeEdge))},\n"faces":${linesOf(faces.map(writeFace))}}`;
  });
  return `{"tolerance":${tolerance},"parts":[\n${texts.join(',\n')}\n]}`;
}

const writeEdge = ({ start, end, curve }: BrepEdge): Fields => ({ start, end, curve: writeCurve(curve) });

const writeFace = ({ label, body, surface, isReversed, loops, loneVertices, color }: BrepFace): Fields => ({
  label,
  body: body || undefined,
  surface: writeSurface(surface),
  reversed: isReversed || undefined,
  loops: loops.map((loop) => loop.map((directed) => [directed >> 1, directed & 1])),
  loneVertices: loneVertices?.length ? loneVertices : undefined,
  color,
});

export function readBrep(value: unknown, materialLibraries: string[]): Brep {
  const fields = asFields(value);
  const parts = field(fields, 'parts', (list) => asList(list, readPart, undefined, 'part'));
  const tolerance = optionalField(fields, 'tolerance', (own) => (own === 0 ? 0 : asPositive(own))) ?? 0;
  return { parts: parts.filter(({ faces }) => faces.length > 0), tolerance, materialLibraries };
}

function readBody(value: unknown): BrepBody {
  const fields = asFields(value);
  return { name: optionalField(fields, 'name', asText) ?? '', material: optionalField(fields, 'material', asText) };
}

function readPart(value: unknown): BrepPart {
  const fields = asFields(value);
  const listOf = <T>(name: string, noun: string, read: (entry: unknown) => T): T[] | undefined =>
    optionalField(fields, name, (list) => asList(list, read, undefined, noun));
  const vertices = listOf('vertices', 'vertex', asVector) ?? [];
  const readEdge = (entry: unknown): BrepEdge => {
    const own = asFields(entry);
    const [start, end] = ['start', 'end'].map((name) => field(own, name, (index) => asIndex(index, vertices.length)));
    return { start, end, curve: field(own, 'curve', readCurve) };
  };
  const part = {
    name: optionalField(fields, 'name', asText) ?? '',
    placements: readPlacements(fields),
    bodies: listOf('bodies', 'body', readBody) ?? [{ name: '' }],
    vertices,
    edges: listOf('edges', 'edge', readEdge) ?? [],
  };
  const faces = field(fields, 'faces', (list) => asList(list, (face) => readFace(face, part), undefined, 'face'));
  return { ...part, faces: faces.map((face, i) => ({ ...face, label: face.label || `face ${i + 1}` })) };
}

function readFace(value: unknown, { bodies, vertices, edges }: Omit<BrepPart, 'faces'>): BrepFace {
  const fields = asFields(value);
  const readUse = (use: unknown): number => {
    const [edge, reversed] = asList(use, (entry) => entry, 2);
    return 2 * asIndex(edge, edges.length) + asIndex(reversed, 2);
  };
  const readLoop = (loop: unknown): number[] => {
    const uses = asList(loop, readUse);
    if (uses.length === 0) throw new PatchloomError('bad-geometry', 'it needs at least one edge');
    return uses;
  };
  return {
    label: optionalField(fields, 'label', asText) ?? '',
    body: field(fields, 'body', (body) => asIndex(body ?? 0, bodies.length)),
    surface: field(fields, 'surface', readSurface),
    isReversed: optionalField(fields, 'reversed', asFlag) ?? false,
    loops: field(fields, 'loops', (list) => asList(list, readLoop, undefined, 'loop')),
    loneVertices: optionalField(fields, 'loneVertices', (list) => asList(list, (own) => asIndex(own, vertices.length))),
    color: optionalField(fields, 'color', asVector),
  };
}
