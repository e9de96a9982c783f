// Terrain: the G1 height field of least thin-plate energy through scattered heights or contour lines.
import { PatchloomError } from '../../errors.js';
import { AXES, type Vec3 } from '../../math/vec3.js';
import { Model } from '../../model/model.js';
import { controlLines, type Network } from '../../model/network.js';
import type { Steps } from '../../steps.js';
import { contoursOf, levelAxis, outlinesOf } from './contours.js';
import { cycled, Ground, patchesOf } from './ground.js';
import { checkTerrainOptions, type TerrainOptions } from './options.js';
import { siteLines, structureOf } from './structure.js';

export type { TerrainOptions };

/** Points from a table, as packed xyz, and the line of each. */
export interface Survey {
  points: Float64Array;
  lines: readonly number[];
}

/** The changes of coordinates to east, north and height, and back. */
function turnsFor(heightAxis: number): ((points: Float64Array) => Float64Array)[] {
  return [heightAxis + 1, 2 - heightAxis].map((shift) => (points) => cycled(points, shift));
}

export function* terrainSurface(
  { points, lines }: Survey,
  options: TerrainOptions & { surface?: string },
  warnings: string[],
): Steps<Model> {
  checkTerrainOptions(options);
  const { surface = 'terrain', heightAxis = 'z' } = options;
  if (surface !== 'terrain')
    throw new PatchloomError(
      'unsupported',
      `the ${surface} surface needs polygons or curves, and there are only points`,
    );
  const [upright, back] = turnsFor(AXES.indexOf(heightAxis));
  const ground = new Ground({ points: upright(points), nameOf: (i) => `line ${lines[i]}` }, options, warnings);
  const { mesh, sites } = ground;
  return new Model(
    patchesOf(back(yield* ground.firstNets(warnings))),
    { ...structureOf(mesh, { name: '', material: '' }, []), up: heightAxis },
    {
      points,
      lines: Uint32Array.from(siteLines(mesh), (site) => sites.items[sites.start[site]]),
      rebuild: (moved) => patchesOf(back(ground.movedNets(upright(moved)))),
    },
    warnings,
  );
}

export function* contourSurface(network: Network, options: TerrainOptions, warnings: string[]): Steps<Model> {
  checkTerrainOptions(options);
  const { points, group, materialLibraries } = network;
  const up = options.heightAxis ?? AXES[levelAxis(network)];
  const [upright, back] = turnsFor(AXES.indexOf(up));
  const { sample, nameOf } = yield* contoursOf(
    { ...network, points: upright(points) },
    options.contourSpacing,
    warnings,
  );
  const ground = new Ground({ points: sample(upright(points)), nameOf }, options, warnings);
  return new Model(
    patchesOf(back(yield* ground.firstNets(warnings))),
    { ...structureOf(ground.mesh, group, materialLibraries), up },
    {
      points,
      lines: controlLines(network),
      outlines: (moved): Vec3[][] => outlinesOf(network, moved),
      rebuild: (moved) => patchesOf(back(ground.movedNets(sample(upright(moved))))),
    },
    warnings,
  );
}
