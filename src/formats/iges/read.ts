// Reads IGES 5.3 and earlier: surfaces, solids, subfigures and curves, in millimetres.
import { mapTrack, type Track } from '../../curves/track.js';
import { roughLength } from '../../curves/track-shape.js';
import { counted, listed, PatchloomError } from '../../errors.js';
import { compose, IDENTITY, type Affine } from '../../math/affine.js';
import { attemptFace, type BrepOptions, type BrepPart, type CadContent } from '../../model/brep.js';
import type { Steps } from '../../steps.js';
import { sewInSteps } from '../../surfacing/sewing/index.js';
import { addLooseFace } from '../../surfacing/sewing/loose-face.js';
import { consistentShells } from '../../surfacing/sewing/shells.js';
import { isCurve, readCurves } from './curves.js';
import { readFace } from './faces.js';
import { IgesFile, type Entity } from './file.js';
import { Looks, unlessFaulty } from './looks.js';
import { facesOfSolid, SolidReader } from './solids.js';
import { figuresOf, type Figure } from './structure.js';
import { isSurface } from './surfaces.js';

/** Shapes that are not read. */
const UNREAD: Record<number, string> = {
  130: 'offset curve',
  136: 'finite element',
  ...Object.fromEntries([150, 152, 154, 156, 158, 160, 162, 164, 168].map((type) => [type, 'CSG primitive'])),
  180: 'Boolean tree',
  184: 'solid assembly',
  412: 'subfigure array',
  414: 'subfigure array',
  416: 'external reference',
  420: 'network subfigure',
  430: 'solid instance',
};
const ENTITIES_PER_PAUSE = 500;

interface Reading {
  file: IgesFile;
  looks: Looks;
  options: BrepOptions;
  warnings: string[];
  /** From the file's units to millimetres. */
  units: Affine;
  tolerance: number;
}

export function* readIges(text: string, options: BrepOptions, warnings: string[]): Steps<CadContent> {
  const file = new IgesFile(text);
  const { millimetres: k, resolution } = file.global;
  const units = k === 1 ? IDENTITY : [k, 0, 0, 0, k, 0, 0, 0, k, 0, 0, 0];
  const tolerance = options.sewTolerance ?? (resolution > 0 && resolution < Infinity ? resolution : 1e-6);
  const reading = { file, looks: new Looks(file), options, warnings, units, tolerance };
  const before = warnings.length;
  const figures = figuresOf(file, reading.looks, warnings, options.strict);
  reportUnread(figures, reading);

  const parts: BrepPart[] = [];
  for (const figure of figures) {
    const part = yield* partOf(figure, reading);
    if (part.faces.length > 0) parts.push(part);
  }
  if (parts.length === 0 && !figures.some(({ members }) => members.some(({ entity }) => isCurve(entity)))) {
    const cause = warnings.length > before ? ` that can be read; ${warnings[before]}` : '';
    throw new PatchloomError('empty', `the file holds no faces or curves${cause}`);
  }
  return { brep: { parts, tolerance }, curves: () => figures.flatMap((figure) => curvesOf(figure, reading)) };
}

function reportUnread(figures: readonly Figure[], { options, warnings }: Reading): void {
  const unread = figures.flatMap(({ members }) =>
    members.flatMap(({ entity }) => (entity.type in UNREAD ? entity : [])),
  );
  for (const type of new Set(unread.map((entity) => entity.type))) {
    const ids = [...new Set(unread.filter((entity) => entity.type === type).map(({ id }) => id))];
    const what = `${counted(ids.length, 'entity', 'entities')} of type ${type} (${UNREAD[type]})`;
    if (options.strict && type !== 130)
      throw new PatchloomError('unsupported', `${what} cannot be read: ${listed(ids)}`);
    warnings.push(`left out ${what}, which cannot be read: ${listed(ids)}`);
  }
}

function isLooseFace(file: IgesFile, entity: Entity): boolean {
  const { type, form } = entity;
  // A plane without a boundary is endless, and one of form -1 is a hole.
  if (type === 108) return form >= 0 && unlessFaulty(file, () => file.parameters(entity).optional(5)) !== 0;
  return (
    type === 143 || type === 144 || (type === 402 && form === 9) || (isSurface(entity) && (type < 190 || type > 194))
  );
}

function* partOf({ name, members, placements }: Figure, reading: Reading): Steps<BrepPart> {
  const { file, looks, options, warnings, units, tolerance } = reading;
  const newPart = (): BrepPart => ({ name, placements: [], bodies: [], vertices: [], edges: [], faces: [] });
  const [loose, solids] = [newPart(), newPart()];
  const attempt = <T>(label: string, work: () => T): T | undefined => {
    const result = attemptFace(label, options, warnings, work);
    file.checkSound();
    return result;
  };
  const bodyOfGroup = new Map<Entity | undefined, number>();
  const faceNames: string[] = [];
  let count = 0;

  for (const { entity, group, color } of members) {
    if (isLooseFace(file, entity)) {
      if (!bodyOfGroup.has(group))
        bodyOfGroup.set(group, loose.bodies.push({ name: group ? looks.nameOf(group) : '' }) - 1);
      const traits = {
        label: `face ${entity.id}`,
        body: bodyOfGroup.get(group)!,
        color: color ?? surfaceColor(entity, reading),
      };
      attempt(traits.label, () => {
        addLooseFace(loose, readFace(file, entity, units), traits, tolerance);
        faceNames.push(looks.nameOf(entity));
      });
      if (++count % ENTITIES_PER_PAUSE === 0)
        yield { done: entity.id / (2 * file.entities.length), step: 'reading IGES' };
    } else if (entity.type === 186 || entity.type === 514 || entity.type === 510) {
      const solid = attempt(`solid ${entity.id}`, () => ({
        faces: facesOfSolid(file, entity),
        reader: new SolidReader(file, solids, file.place(entity, units), tolerance),
      }));
      const body = solids.bodies.push({ name: looks.nameOf(entity) || (group ? looks.nameOf(group) : '') }) - 1;
      for (const { pointer, isTurned } of solid?.faces ?? []) {
        const label = `face ${pointer}`;
        attempt(label, () =>
          solid!.reader.addFace(pointer, isTurned, {
            label,
            body,
            color: looks.colorOf(file.entity(pointer)) ?? color,
          }),
        );
        if (++count % ENTITIES_PER_PAUSE === 0)
          yield { done: pointer / (2 * file.entities.length), step: 'reading IGES' };
      }
    }
  }

  const sewn = loose.faces.length > 0 ? yield* sewInSteps(loose, tolerance, options.sewTolerance !== undefined) : loose;
  nameByFaces(sewn, faceNames);
  // A wrong flag on one face of a solid is outvoted by the others.
  consistentShells(solids);
  const part = joined(sewn, solids);
  part.bodies.forEach((body, i) => (body.name ||= part.bodies.length === 1 && name ? name : `body ${i + 1}`));
  const { millimetres } = file.global;
  part.placements = placements.map(({ name, map }) => ({
    name,
    map: map.map((x, i) => (i < 9 ? x : x * millimetres)),
  }));
  return part;
}

/** Some writers colour a trimmed face's surface rather than the face. */
function surfaceColor(entity: Entity, { file, looks }: Reading): ReturnType<Looks['colorOf']> {
  if (entity.type !== 143 && entity.type !== 144) return undefined;
  return unlessFaulty(file, () =>
    looks.colorOf(file.entity(file.parameters(entity).real(entity.type === 143 ? 2 : 1))),
  );
}

/** A body without a name takes the one that all its faces have. */
function nameByFaces({ bodies, faces }: BrepPart, faceNames: readonly string[]): void {
  const shared = new Map<number, string>();
  faces.forEach(({ body }, i) =>
    shared.set(body, (shared.get(body) ?? faceNames[i]) === faceNames[i] ? faceNames[i] : ''),
  );
  for (const [body, name] of shared) bodies[body].name ||= name;
}

function joined(a: BrepPart, b: BrepPart): BrepPart {
  const [vertices, edges, bodies] = [a.vertices.length, a.edges.length, a.bodies.length];
  const faces = b.faces.map((face) => ({
    ...face,
    body: face.body + bodies,
    loops: face.loops.map((loop) => loop.map((directed) => directed + 2 * edges)),
    loneVertices: face.loneVertices?.map((vertex) => vertex + vertices),
  }));
  return {
    ...a,
    bodies: [...a.bodies, ...b.bodies],
    vertices: [...a.vertices, ...b.vertices],
    edges: [
      ...a.edges,
      ...b.edges.map(({ start, end, curve }) => ({ start: start + vertices, end: end + vertices, curve })),
    ],
    faces: [...a.faces, ...faces],
  };
}

function curvesOf({ members, placements }: Figure, { file, options, warnings, units }: Reading): Track[] {
  const tracks = members.flatMap(({ entity }) => {
    if (!isCurve(entity)) return [];
    const own = attemptFace(`curve ${entity.id}`, options, warnings, () => readCurves(file, entity.id, IDENTITY));
    file.checkSound();
    return own?.filter((track) => roughLength(track) > 0) ?? [];
  });
  file.spend(20 * tracks.length * placements.length);
  return placements.flatMap(({ map }) => tracks.map((track) => mapTrack(compose(units, map), track)));
}
