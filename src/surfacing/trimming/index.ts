// Trimmed faces as a Model. Each face is cut once, on the CPU, into patches that the passes refine like any others.
import type { Curve } from '../../curves/curve.js';
import { project } from '../../curves/spline.js';
import { bezierArcs, type Track } from '../../curves/track.js';
import { PatchloomError } from '../../errors.js';
import { IDENTITY, type Affine } from '../../math/affine.js';
import { elevate } from '../../math/bernstein.js';
import { diagonal, emptyBox, growBox } from '../../math/box.js';
import { linearLight } from '../../math/color.js';
import { setPoint, type Vec3 } from '../../math/vec3.js';
import { stretchOf } from '../../model/assembly.js';
import { attemptFace, type Brep, type BrepFace, type BrepOptions, type BrepPart } from '../../model/brep.js';
import { Model, ragged, type Group, type Part, type Structure } from '../../model/model.js';
import type { Patch } from '../../patches/kind.js';
import type { NurbsSurface } from '../../patches/nurbs.js';
import type { Steps } from '../../steps.js';
import { samplesOf } from './extent.js';
import { cutFace, type CutFace } from './face.js';
import { nurbsGrid } from './grids.js';
import { Joiner } from './join.js';
import { isMirroring, patchesOf, shareOf } from './patches.js';
import { layGrid } from './sheet.js';

export interface Trimmed {
  patches: Patch[];
  structure: Structure;
  /** The same trims on other nets with the same knots, one for each face in order. */
  onSurfaces(surfaces: readonly NurbsSurface[]): Patch[];
}

/** The accuracy of trims, as a share of their part's size. */
const ACCURACY = 1e-5;
const UNCOLORED: Vec3 = [0.8, 0.8, 0.8];

function sizeOf({ faces }: BrepPart, samples: Vec3[][]): number {
  const box = emptyBox();
  for (let i = 0; i < samples.length; i++) for (let k = 0; k < samples[i].length; k++) growBox(box, samples[i][k]);
  if (samples.length > 0 && diagonal(box)) return diagonal(box);
  // A face without edges is as large as its surface.
  const radii = faces.map(({ surface }) =>
    'minor' in surface ? surface.minor : 'radius' in surface ? surface.radius : 0,
  );
  return radii.reduce((a, b) => Math.max(a, 2 * b), 0) || 1;
}

const hexOf = (color: Vec3): string =>
  `#${color.map((value) => (256 + Math.round(255 * value)).toString(16).slice(1)).join('')}`;

/** The patches so far, and what is known of each. */
interface PatchList {
  patches: Patch[];
  patchGroup: number[];
  patchShare: number[];
  colors: Vec3[];
}

function addPatches(
  list: PatchList,
  { sheet, cells }: CutFace,
  part: BrepPart,
  map: Affine,
  group: number,
  color: Vec3,
): void {
  const patches = patchesOf(sheet.grid, cells, map);
  for (let i = 0; i < cells.length; i++) {
    list.patches.push(patches[i]);
    list.patchGroup.push(group);
    list.patchShare.push(shareOf(cells[i], part.edges, sheet.isFlat));
    list.colors.push(color);
  }
}

/** Only `onSurfaces` needs the trims to be kept, and they take more memory than the patches. */
export function* trimBrep(
  brep: Brep,
  options: BrepOptions & { linearColors?: boolean },
  warnings: string[],
  keepsTrims = true,
): Steps<Trimmed> {
  const all = brep.parts.flatMap((part) => part.faces);
  const [groups, parts]: [Group[], Part[]] = [[], []];
  const list: PatchList = { patches: [], patchGroup: [], patchShare: [], colors: [] };
  const { patches, patchGroup, patchShare, colors } = list;
  const cutFaces: (CutFace | undefined)[] = [];
  const joiner = new Joiner();
  let worst = 0;
  for (const part of brep.parts) {
    const samples = Array.from(part.edges, samplesOf);
    const stretch = part.placements.reduce((most, { map }) => Math.max(most, stretchOf(map)), 0);
    const size = sizeOf(part, samples);
    const accuracy = Math.max(options.accuracy ? options.accuracy / stretch : ACCURACY * size, 1e-11 * size);
    worst = Math.max(worst, accuracy * stretch);
    const isBaked = part.placements.length === 1;
    const map = isBaked ? part.placements[0].map : IDENTITY;
    const [firstPatch, firstGroup, firstFace] = [patches.length, groups.length, cutFaces.length];
    const setting = { part, samples, accuracy, tolerance: brep.tolerance };
    const groupOf = grouper(part, groups);
    for (const given of part.faces) {
      if (cutFaces.length % 64 === 0) yield { done: cutFaces.length / all.length, step: 'trimming faces' };
      // A mirror turns normals over, so the face is turned over first.
      const face = isMirroring(map) ? turnedOver(given) : given;
      const cut = attemptFace(face.label, options, warnings, () => cutFace(face, setting));
      cutFaces.push(cut);
      if (!cut) continue;
      if (cut.looseness > accuracy)
        warnings.push(`${face.label} is degenerate, so its trims are true only within ${cut.looseness.toPrecision(2)}`);
      addPatches(list, cut, part, map, groupOf(face), face.color ?? UNCOLORED);
    }
    const own = cutFaces.slice(firstFace).filter((cut) => cut !== undefined);
    if (!keepsTrims) cutFaces.fill(undefined, firstFace);
    if (own.length === 0) continue;
    joiner.addPart(own, part.edges, accuracy / 4);
    parts.push({
      name: part.name,
      patches: [firstPatch, patches.length],
      groups: [firstGroup, groups.length],
      placements: isBaked ? [{ name: part.placements[0].name, map: IDENTITY }] : part.placements,
    });
  }
  if (patches.length === 0) {
    const cause = warnings.length > 0 ? `no face could be built (${warnings[0]})` : 'the file has no faces';
    throw new PatchloomError(warnings.length > 0 ? 'bad-geometry' : 'empty', cause);
  }
  const structure: Structure = {
    topology: joiner.build(),
    groups,
    patchGroup: new Uint32Array(patchGroup),
    patchShare: new Float64Array(patchShare),
    patchUvs: null,
    materialLibraries: brep.materialLibraries ?? [],
    accuracy: worst,
    parts,
  };
  if (all.some(({ color }) => color)) structure.patchColors = cornerColors(colors, options.linearColors);
  const onSurfaces = (surfaces: readonly NurbsSurface[]): Patch[] =>
    cutFaces.flatMap((cut, i) =>
      cut ? patchesOf(layGrid(nurbsGrid(surfaces[i]), cut.layout), cut.cells, IDENTITY) : [],
    );
  return { patches, structure, onSurfaces };
}

const turnedOver = (face: BrepFace): BrepFace => ({
  ...face,
  isReversed: !face.isReversed,
  loops: face.loops.map((loop) => loop.map((edge) => edge ^ 1).reverse()),
});

/** Gives each body of a part a group for each of its colours, which is the name of the group's material. */
function grouper({ bodies, name: partName }: BrepPart, groups: Group[]): (face: BrepFace) => number {
  const numbers = new Map<string, number>();
  return ({ body, color }) => {
    const { name, material = color ? hexOf(color) : '' } = bodies[body];
    const key = `${body} ${material}`;
    return numbers.get(key) ?? numbers.set(key, groups.push({ name: name || partName, material }) - 1).get(key)!;
  };
}

function cornerColors(colors: Vec3[], isLinear?: boolean): Float64Array {
  const values = new Float64Array(12 * colors.length);
  for (let corner = 0; corner < 4 * colors.length; corner++) setPoint(values, corner, colors[corner >> 2]);
  return isLinear ? values.map(linearLight) : values;
}

/** The model's points are those of the Bézier spans that its patches lie on. */
export function* modelOfBrep(brep: Brep, options: BrepOptions, warnings: string[]): Steps<Model> {
  const { patches, structure } = yield* trimBrep(brep, options, warnings, false);
  const numbers = new Map<Float64Array, number>();
  const spanOf = Uint32Array.from(
    patches,
    ({ points }) => numbers.get(points) ?? numbers.set(points, numbers.size).size - 1,
  );
  const { values: points, start } = ragged([...numbers.keys()]);
  const rebuild = (moved: Float64Array): Patch[] =>
    Array.from(spanOf, (span, i) => ({ ...model.patch(i), points: moved.subarray(start[span], start[span + 1]) }));
  const model: Model = new Model(patches, structure, { points, lines: new Uint32Array(0), rebuild, brep }, warnings);
  return model;
}

/** A track as one NURBS curve. */
export function curveOfTrack(track: Track): Required<Curve> {
  const arcs = bezierArcs(track);
  const degree = arcs.reduce((most, { net }) => Math.max(most, net.length / 4 - 1), 1);
  const values: (readonly number[])[] = [];
  for (const { net } of arcs) {
    const own = Array.from({ length: net.length / 4 }, (_, i) => Array.from(net.subarray(4 * i, 4 * i + 4)));
    const factor = (values.at(-1)?.[3] ?? 1) / own[0][3];
    for (const value of elevate(own, degree).slice(values.length > 0 ? 1 : 0))
      values.push(value.map((x) => x * factor));
  }
  const ends = [arcs[0].from, ...arcs.map(({ to }) => to)];
  const knots = [ends[0], ...ends.flatMap((t) => new Array<number>(degree).fill(t)), ends[ends.length - 1]];
  return { degree, knots, points: values.map(project), weights: values.map((value) => value[3]) };
}
