// Which reader and which method an input gets.
import type { Curve } from '../curves/curve.js';
import { counted, PatchloomError, within } from '../errors.js';
import { linearLight } from '../math/color.js';
import type { CadContent } from '../model/brep.js';
import type { Cage } from '../model/cage.js';
import type { Model } from '../model/model.js';
import type { Network } from '../model/network.js';
import type { Polygons } from '../model/polygons.js';
import { decodeText, warnOfGarbling, type Content } from './decode.js';
import { CHECK_LIMITS, checkCage, checkSpans } from './limits.js';
import { CAGE_SURFACES, CURVE_SURFACES, type LoadOptions } from './load-options.js';
import { need, type Job } from './modules.js';
import { formatOf, type Format } from './sniff.js';

export type Input = { content: Content } | { polygons: Polygons } | { curves: readonly Curve[] };

export function* jobFor(input: Input, options: LoadOptions): Job<Model> {
  if ('curves' in input) return yield* surfaceNetwork((yield* need('curves')).networkOf(input.curves), options, []);
  if ('polygons' in input)
    return yield* surfaceCage((yield* need('polygons')).cageOfPolygons(input.polygons), options, []);
  const text = decodeText(input.content);
  const format = formatOf(options, text);
  if (!/\S/.test(text)) throw new PatchloomError('empty', 'the file is empty');
  CHECK_LIMITS[format](text);
  return yield* READERS[format](text, options, []);
}

type Reader = (text: string, options: LoadOptions, warnings: string[]) => Job<Model>;

const READERS: Record<Format, Reader> = {
  *obj(text, options, warnings) {
    const { cage, network, freeForm } = (yield* need('obj')).readObj(text, warnings, options.smoothPolylines);
    const [faces, curves] = [cage.faceLine.length, network.curves.length];
    if (freeForm.surfaceCount > 0) {
      const brep = yield* (yield* need('objSurfaces')).chooseSurfaces({ cage, network, freeForm }, options, warnings);
      if (brep) return yield* surfaceCad({ brep, curves: () => [] }, options, warnings);
    }
    if (faces === 0 || (isForCurves(options.surface) && curves > 0)) {
      if (faces > 0)
        warnings.push(`ignored ${counted(faces, 'face')}: the ${options.surface} surface is made from the curves`);
      return yield* surfaceNetwork(network, options, warnings);
    }
    if (curves > 0)
      warnings.push(
        `ignored ${counted(curves, 'line or curve', 'lines and curves')}: the surface is made from the faces`,
      );
    return yield* surfaceCage(cage, options, warnings);
  },

  *bpt(text, options, warnings) {
    const list = (yield* need('bpt')).readBpt(text);
    return (yield* need('patches')).modelOfPatches(list, options, warnings);
  },

  *json(text, options, warnings) {
    const content = (yield* need('json')).readJson(text);
    if ('brep' in content) return yield* surfaceCad({ brep: content.brep, curves: () => [] }, options, warnings);
    if ('skeleton' in content) return yield* (yield* need('skin')).skinSurface(content.skeleton, options, warnings);
    if ('cage' in content) {
      const { surface = content.surface, accuracy = content.accuracy } = options;
      return yield* surfaceCage(content.cage, { ...options, surface, accuracy }, warnings);
    }
    if ('network' in content)
      return yield* surfaceNetwork(
        content.network,
        { ...options, faces: [...content.faces, ...(options.faces ?? [])] },
        warnings,
      );
    warnOfGarbling(content.structure?.groups ?? [], warnings);
    if (content.patches.some(({ kind }) => kind.name === 'generalized'))
      return yield* (yield* need('json')).generalizedSurface(content, options, warnings);
    return (yield* need('patches')).modelOfPatches(content, options, warnings);
  },

  *csv(text, options, warnings) {
    const survey = (yield* need('csv')).readCsv(text, options, warnings);
    return yield* (yield* need('terrain')).terrainSurface(survey, options, warnings);
  },

  *step(text, options, warnings) {
    return yield* surfaceCad(yield* (yield* need('step')).readStep(text, options, warnings), options, warnings);
  },

  *iges(text, options, warnings) {
    return yield* surfaceCad(yield* (yield* need('iges')).readIges(text, options, warnings), options, warnings);
  },
};

/** The faces of a CAD file, or its curves if it has no faces or a method for curves is asked for. */
function* surfaceCad({ brep, curves }: CadContent, options: LoadOptions, warnings: string[]): Job<Model> {
  const faces = brep.parts.reduce((total, part) => total + part.faces.length, 0);
  warnOfGarbling(
    brep.parts.flatMap((part) => [part, ...part.bodies]),
    warnings,
  );
  for (const { surface, label } of brep.parts.flatMap((part) => part.faces))
    if (surface.type === 'nurbs') within(label, () => checkSpans(surface));
  const tracks = faces === 0 || options.surface ? curves() : [];
  if (tracks.length > 0 && (faces === 0 || isForCurves(options.surface))) {
    if (faces > 0) warnings.push(`ignored ${counted(faces, 'face')}: the surface is made from the curves`);
    const [{ curveOfTrack }, { networkOf }] = [yield* need('trimming'), yield* need('curves')];
    return yield* surfaceNetwork(networkOf(tracks.map(curveOfTrack)), options, warnings);
  }
  if (options.round !== undefined)
    throw new PatchloomError('unsupported', 'rounding needs polygons, and there are only CAD faces');
  return yield* (yield* need('trimming')).modelOfBrep(brep, options, warnings);
}

const isForCurves = (surface?: string): surface is (typeof CURVE_SURFACES)[number] =>
  CURVE_SURFACES.some((name) => name === surface);

function* surfaceNetwork(network: Network, options: LoadOptions, warnings: string[]): Job<Model> {
  const { surface = 'nbg' } = options;
  warnOfGarbling([network.group], warnings);
  if (CAGE_SURFACES.some((name) => name === surface))
    throw new PatchloomError('unsupported', `the ${surface} surface needs polygons, and there are only curves`);
  if (options.round !== undefined)
    throw new PatchloomError('unsupported', 'rounding needs polygons, and there are only curves');
  if (surface === 'cover') return yield* (yield* need('cover')).coverSurface(network, options, warnings);
  if (surface === 'tension') return yield* (yield* need('tension')).tensionSurface(network, options, warnings);
  if (surface === 'sketch') return yield* (yield* need('sketch')).sketchSurface(network, options, warnings);
  if (surface === 'terrain') return yield* (yield* need('terrain')).contourSurface(network, options, warnings);
  if (surface === 'local-g1' || surface === 'local-g2')
    return yield* (yield* need('local')).localNetworkSurface(network, surface, options, warnings);
  return yield* (yield* need('network')).networkSurface(
    network,
    surface === 'nbg' ? surface : 'gregory',
    options,
    warnings,
  );
}

function* surfaceCage(given: Cage, { creaseTags = true, ...options }: LoadOptions, warnings: string[]): Job<Model> {
  const { surface = 'catmull-clark', creases, round } = options;
  if (isForCurves(surface))
    throw new PatchloomError('unsupported', `the ${surface} surface needs curves, and there are only polygons`);
  checkCage(given, round === undefined && surface.startsWith('catmull-clark'));
  warnOfGarbling(given.groups, warnings);
  const cage = creaseTags ? { ...given } : { ...given, creases: [], sharpPoints: [] };
  if (creases)
    cage.creases = [...cage.creases, ...(yield* need('polygons')).creasesOf(creases, cage.points.length / 3)];
  if (options.linearColors) cage.colors &&= cage.colors.map(linearLight);
  if (round !== undefined) return yield* (yield* need('rounding')).roundedSurface(cage, round, options, warnings);
  if (surface === 'gregory') return yield* (yield* need('gregory')).gregorySurface(cage, options, warnings);
  if (surface === 'minimum-norm')
    return yield* (yield* need('minimumNorm')).minimumNormSurface(cage, options, warnings);
  if (surface === 'local-g1' || surface === 'local-g2')
    return yield* (yield* need('local')).localSurface(cage, surface, options, warnings);
  return yield* (yield* need('subdivision')).subdivisionSurface(cage, surface, options, warnings);
}
