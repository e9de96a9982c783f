// CAD faces as B-rep solids and shells. Unlike trimmed surfaces, these need no curves in parameters, so they stay exact.
import { boxOf, diagonal } from '../../math/box.js';
import type { BrepFace, BrepPart } from '../../model/brep.js';
import { withLoopsReversed } from '../../operations/brep/faces.js';
import { loopPoints, shellsOf, solidsOf, type Shell } from '../../operations/brep/shells.js';
import { pointOn } from '../../operations/brep/standard-surface.js';
import { reals, type Entities, type Entry, type Pointer } from './write-entities.js';
import { writeCurve } from './write-geometry.js';
import { writeSurface } from './write-surfaces.js';

const [EDGE, VERTEX] = [0, 1];
const FORM_1 = { form: 1 };
const OPEN = { form: 2 };

/** `colorOf` gives the colour of a face's entity. */
export function writeSolids(
  out: Entities,
  part: BrepPart,
  faces: BrepFace[],
  entry: Entry,
  colorOf: (face: BrepFace) => Pointer | undefined,
): Pointer[] {
  const shells = shellsOf(faces);
  const write = (shell: Shell, own: Entry = FORM_1): Pointer => writeShell(out, part, shell, own, colorOf);
  const [closed, open] = [true, false].map((isClosed) => shells.filter((shell) => shell.isClosed === isClosed));
  const solids = solidsOf(part, closed).map(([outer, ...voids]) =>
    out.add(186, [write(outer), 1, voids.length, ...voids.flatMap((own) => [write(own), 1])], entry),
  );
  return [...solids, ...open.map((shell) => write(shell, { ...entry, ...OPEN }))];
}

/** Counts the distinct values from 1, as the lists of edges and vertices do. */
const numbered = (values: number[]): Map<number, number> =>
  new Map([...new Set(values)].map((value, i) => [value, i + 1]));

function writeShell(
  out: Entities,
  part: BrepPart,
  { faces }: Shell,
  entry: Entry,
  colorOf: (face: BrepFace) => Pointer | undefined,
): Pointer {
  const edges = numbered(faces.flatMap(({ loops }) => loops.flat().map((directed) => directed >> 1)));
  const used = [...edges.keys()].map((edge) => part.edges[edge]);
  const vertices = numbered(used.flatMap(({ start, end }) => [start, end]));
  const writeVertices = (xyz: number[]): Pointer => out.add(502, [xyz.length / 3, ...reals(xyz)], FORM_1);
  const vertexList = edges.size && writeVertices([...vertices.keys()].flatMap((vertex) => part.vertices[vertex]));
  const entries = used.flatMap(({ start, end, curve }) => [
    writeCurve(out, curve),
    ...[start, end].flatMap((vertex) => [vertexList, vertices.get(vertex)!]),
  ]);
  const edgeList = edges.size && out.add(504, [edges.size, ...entries], FORM_1);

  const writeLoop = (loop: number[]): Pointer => {
    const members = loop.flatMap((directed) => [EDGE, edgeList, edges.get(directed >> 1)!, 1 - (directed & 1), 0]);
    return out.add(508, [loop.length, ...members], FORM_1);
  };
  const writeFace = (face: BrepFace): Pointer => {
    // Loops follow the normal of the surface, not that of the face.
    const loops = outerFirst(part, (face.isReversed ? withLoopsReversed(face) : face).loops).map(writeLoop);
    if (loops.length === 0)
      loops.push(out.add(508, [1, VERTEX, writeVertices([...pointOn(face.surface)]), 1, 0, 0], FORM_1));
    const surface = writeSurface(out, part, face);
    const hasOuterLoop = face.surface.type === 'plane';
    return out.add(510, [surface, loops.length, +hasOuterLoop, ...loops], { ...FORM_1, color: colorOf(face) });
  };
  return out.add(514, [faces.length, ...faces.flatMap((face) => [writeFace(face), +!face.isReversed])], entry);
}

function outerFirst({ edges }: BrepPart, loops: number[][]): number[][] {
  if (loops.length < 2) return loops;
  const sized = loops.map((loop) => ({ loop, size: diagonal(boxOf(loopPoints(edges, loop).flat())) }));
  return sized.sort((a, b) => b.size - a.size).map(({ loop }) => loop);
}
