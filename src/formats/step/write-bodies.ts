// A part's bodies as solids and sheets, down to their vertices.
import type { Vec3 } from '../../math/vec3.js';
import type { BrepPart } from '../../model/brep.js';
import { withLoopsReversed, type OutlinedFace } from '../../operations/brep/faces.js';
import { facesByBody, shellsOf, solidsOf, type Shell } from '../../operations/brep/shells.js';
import { pointOn } from '../../operations/brep/standard-surface.js';
import { list, logical, string, type Entities, type Reference } from './write-entities.js';
import { writeCurve, writePoint, writeSurface } from './write-geometry.js';

/** Gives an entity a colour. */
export type Paint = (item: Reference, color: Vec3) => void;

export function writeBodies(out: Entities, part: BrepPart, paint: Paint): { solids: Reference[]; sheets: Reference[] } {
  const [solids, sheets]: Reference[][] = [[], []];
  facesByBody(part).forEach((faces, body) => {
    const [name, shells] = [string(part.bodies[body].name), shellsOf(faces)];
    const color = faces.every((face) => `${face.color}` === `${faces[0].color}`) ? faces[0]?.color : undefined;
    const write = (shell: Shell): Reference => writeShell(out, part, shell, color ? undefined : paint);
    const add = (items: Reference[], item: Reference): void => {
      items.push(item);
      if (color) paint(item, color);
    };
    // A void is written as the solid that would fill it, and then turned inside out.
    const writeVoid = (shell: Shell): Reference => {
      const turned = shell.faces.map((face) => ({ ...withLoopsReversed(face), isReversed: !face.isReversed }));
      return out.unnamed('ORIENTED_CLOSED_SHELL', '*', write({ ...shell, faces: turned }), '.F.');
    };
    const [closed, open] = [true, false].map((isClosed) => shells.filter((shell) => shell.isClosed === isClosed));
    for (const [outer, ...voids] of solidsOf(part, closed)) {
      if (voids.length === 0) add(solids, out.add('MANIFOLD_SOLID_BREP', name, write(outer)));
      else add(solids, out.add('BREP_WITH_VOIDS', name, write(outer), list(voids.map(writeVoid))));
    }
    if (open.length > 0) add(sheets, out.add('SHELL_BASED_SURFACE_MODEL', name, list(open.map(write))));
  });
  return { solids, sheets };
}

function once(write: (index: number) => Reference): (index: number) => Reference {
  const written = new Map<number, Reference>();
  return (index) => written.get(index) ?? written.set(index, write(index)).get(index)!;
}

/** Shells share no edges or vertices, even where they touch. */
function writeShell(out: Entities, part: BrepPart, { faces, isClosed }: Shell, paint?: Paint): Reference {
  const vertexAt = (point: Vec3): Reference => out.unnamed('VERTEX_POINT', writePoint(out, point));
  const vertex = once((index) => vertexAt(part.vertices[index]));
  const edge = once((index) => {
    const { start, end, curve } = part.edges[index];
    return out.unnamed('EDGE_CURVE', vertex(start), vertex(end), writeCurve(out, curve), '.T.');
  });
  const use = (directed: number): Reference =>
    out.unnamed('ORIENTED_EDGE', '*', '*', edge(directed >> 1), logical(!(directed & 1)));

  const writeFace = (face: OutlinedFace): Reference => {
    const lone = (face.loneVertices ?? []).map(vertex);
    if (face.loops.length + lone.length === 0) lone.push(vertexAt(pointOn(face.surface)));
    const loops = [
      ...face.loops.map((loop) => out.unnamed('EDGE_LOOP', list(loop.map(use)))),
      ...lone.map((own) => out.unnamed('VERTEX_LOOP', own)),
    ];
    const isOuter = loops.length === 1 && face.outline;
    const bounds = loops.map((loop) => out.unnamed(isOuter ? 'FACE_OUTER_BOUND' : 'FACE_BOUND', loop, '.T.'));
    const surface = writeSurface(out, face.surface);
    const written = out.unnamed('ADVANCED_FACE', list(bounds), surface, logical(!face.isReversed));
    if (face.color) paint?.(written, face.color);
    return written;
  };
  return out.unnamed(isClosed ? 'CLOSED_SHELL' : 'OPEN_SHELL', list(faces.map(writeFace)));
}
