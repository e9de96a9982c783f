// The free-form surfaces of an OBJ file, trimmed and sewn.
import { nurbsTrack, reverseTrack, type Track } from '../../curves/track.js';
import { counted, PatchloomError, within } from '../../errors.js';
import { IDENTITY } from '../../math/affine.js';
import { boxOf, diagonal } from '../../math/box.js';
import { pointAt } from '../../math/vec3.js';
import { attemptFace, type Brep, type BrepPart } from '../../model/brep.js';
import type { Steps } from '../../steps.js';
import { sewInSteps } from '../../surfacing/sewing/index.js';
import { addLooseFace } from '../../surfacing/sewing/loose-face.js';
import { nurbsSheet, type Sheet } from '../../surfacing/sewing/sheet.js';
import type { LoadOptions } from '../load-options.js';
import { knotsOf } from './curves.js';
import { elementsOf, type Element, type Elements, type TrimLoop } from './free-form.js';
import type { ObjFile } from './read.js';

/** The surfaces, unless `options.surface` asks for one from the file's polygons or curves. What is left out is named. */
export function* chooseSurfaces(file: ObjFile, options: LoadOptions, warnings: string[]): Steps<Brep | undefined> {
  const { surface } = options;
  const [faces, curves] = [file.cage.faceLine.length, file.network.curves.length];
  const usable = surface === 'gregory' ? faces + curves : surface === 'nbg' || surface === 'cover' ? curves : faces;
  if ((surface || options.round !== undefined) && usable > 0) {
    warnings.push(`ignored ${counted(file.freeForm.surfaceCount, 'free-form surface')}: another surface was asked for`);
    return undefined;
  }
  const cause = 'the model is made from the free-form surfaces';
  if (faces > 0) warnings.push(`ignored ${counted(faces, 'polygon')}: ${cause}, unless another surface is asked for`);
  if (curves > 0) warnings.push(`ignored ${counted(curves, 'line or curve', 'lines and curves')}: ${cause}`);
  return yield* brepOf(file, options, warnings);
}

function* brepOf({ cage, freeForm }: ObjFile, options: LoadOptions, warnings: string[]): Steps<Brep> {
  const elements = elementsOf(freeForm);
  const tolerance = options.sewTolerance ?? 1e-6 * diagonal(boxOf(cage.points));
  const placements = [{ name: '', map: IDENTITY }];
  const part: BrepPart = { name: '', placements, bodies: [], vertices: [], edges: [], faces: [] };
  const bodies = new Map<string, number>();
  for (const [i, element] of elements.surfaces.entries()) {
    if (i % 500 === 499) yield { done: i / elements.surfaces.length, step: 'reading surfaces' };
    const { name, material } = element.group;
    const key = `${name}\n${material}`;
    if (!bodies.has(key)) bodies.set(key, part.bodies.push({ name, material }) - 1);
    const traits = { label: `the surface on line ${element.line}`, body: bodies.get(key)! };
    const sheet = attemptFace(traits.label, options, warnings, () => sheetOf(element, cage.points, freeForm.weights));
    if (!sheet) continue;
    for (const loops of regionsOf(element.loops)) {
      const boundaries = loops.map((loop) => ({ parameters: () => tracksOf(loop, elements) }));
      const face = { sheet, boundaries, hasBorder: loops.every(({ isHole }) => isHole) };
      attemptFace(traits.label, options, warnings, () => addLooseFace(part, face, traits, tolerance));
    }
  }
  const sewn = yield* sewInSteps(part, tolerance, options.sewTolerance !== undefined);
  // The file's groups stay, whatever shells they form.
  const faces = sewn.faces.map((face, i) => ({ ...face, body: part.faces[i].body }));
  return { parts: [{ ...sewn, faces, bodies: part.bodies }], tolerance, materialLibraries: cage.materialLibraries };
}

/** Each `trim` begins a region of its own, with the holes that follow it. */
function regionsOf(loops: readonly TrimLoop[]): TrimLoop[][] {
  const regions: TrimLoop[][] = [[]];
  for (const loop of loops) {
    if (!loop.isHole && regions[0].length > 0) regions.push([]);
    regions[regions.length - 1].push(loop);
  }
  return regions;
}

function knotsAlong({ basis, degree, parameters }: Element, axis: number, noun: string): number[] {
  if (!basis || degree.length <= axis) throw new PatchloomError('syntax', 'it needs cstype and deg before it');
  return knotsOf(basis, degree[axis], parameters[axis], noun);
}

function sheetOf(element: Element, xyz: Float64Array, weights: readonly number[]): Sheet {
  const { degree, points, ranges, isRational } = element;
  const knots = [0, 1].map((axis) => knotsAlong(element, axis, 'surfaces'));
  const [columns, rows] = knots.map(({ length }, axis) => Math.max(0, length - degree[axis] - 1));
  if (columns * rows !== points.length || points.length === 0)
    throw new PatchloomError('bad-knots', `its knots need ${columns} × ${rows} vertices, and it has ${points.length}`);
  const surface = {
    degree: degree.slice(0, 2),
    knots,
    points: points.flatMap((point) => pointAt(xyz, point)),
    weights: isRational ? points.map((point) => weights[point]) : undefined,
  };
  return nurbsSheet(surface, [
    [ranges[0], ranges[1]],
    [ranges[2], ranges[3]],
  ]);
}

function tracksOf({ pieces }: TrimLoop, { curves, parameterPoints }: Elements): Track[] {
  return pieces.map(({ from, to, curve }) => {
    const element = curves[curve];
    if (!element)
      throw new PatchloomError('bad-index', `there is no curv2 ${curve + 1}: the file has ${curves.length}`);
    return within(`line ${element.line}`, () => {
      const points = element.points.map((point) => pointAt(parameterPoints, point));
      const track = nurbsTrack(
        element.degree[0],
        knotsAlong(element, 0, 'curves'),
        points.flatMap(([u, v]) => [u, v, 0]),
        points.map(([, , weight]) => (element.isRational ? weight : 1)),
        from < to ? [from, to] : [to, from],
      );
      return from < to ? track : reverseTrack(track);
    });
  });
}
