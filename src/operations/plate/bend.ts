import { PatchloomError } from '../../errors.js';
import { isCoordinate, Model } from '../../model/model.js';
import { cageOfPolygons, type Polygons } from '../../model/polygons.js';
import type { Steps } from '../../steps.js';
import { solveEquations } from './equations.js';
import { Field } from './field.js';
import type { BentPlate } from './index.js';
import { checkSeams, Locator } from './locate.js';
import { meshOf } from './mesh.js';
import { checkPlateOptions, CORNER_ANGLE, rigidityOf, type PlateOptions } from './options.js';
import { quadsOfCage, quadsOfModel, type Quads } from './quads.js';
import { checkChords, dividedQuads, weldedQuads } from './remesh.js';
import { supportsOf } from './supports.js';
import { deflectedModel } from './surface.js';
import { unknownsOf } from './unknowns.js';

export function bendInput(plate: Model | Polygons, options: PlateOptions): Steps<BentPlate> {
  const warnings: string[] = [];
  if (plate instanceof Model) return bendQuads(quadsOfModel(plate, warnings), options, warnings);
  if (plate?.faces) return bendQuads(quadsOfCage(cageOfPolygons(plate), warnings), options, warnings);
  const hint = plate instanceof Promise ? ', and got a promise: await loadModel' : '';
  throw new PatchloomError('bad-option', `expected a Model, or points and faces${hint}`);
}

export function* bendQuads(given: Quads, options: PlateOptions, warnings: string[]): Steps<BentPlate> {
  checkPlateOptions(options);
  const { poisson, pressure = 0, forces = [], divisions = 1, cornerAngle = CORNER_ANGLE, weld = false } = options;
  yield { done: 0, step: 'joining elements' };
  const quads = dividedQuads(weld === false ? given : weldedQuads(given, weld), divisions);
  const mesh = meshOf(quads, warnings);
  yield { done: 0.4, step: 'joining elements' };
  const locator = new Locator(mesh);
  yield { done: 0.8, step: 'joining elements' };
  checkChords(quads, warnings);
  checkSeams(mesh, locator, warnings);
  const unknowns = unknownsOf(mesh, supportsOf(mesh, options), cornerAngle, warnings);
  if (unknowns.count === 0)
    throw new PatchloomError(
      'bad-geometry',
      'the supports leave nothing free to bend: use more elements (--divisions)',
    );

  // On a slit or where pieces touch, the elements there share a force.
  const spread = forces.flatMap(([x, y, force]) =>
    locator.spotsAt(x, y, 'the force').map((spot, _, { length }) => ({ ...spot, force: force / length })),
  );
  const solution = yield* solveEquations(mesh, unknowns, poisson, { pressure, forces: spread }, warnings);
  const rigidity = rigidityOf(options);
  const field = new Field(mesh, solution.weights, rigidity, poisson);
  const { greatestDeflection, greatestMoment, nodeMoments } = yield* field.survey();
  const [strainEnergy, depth] = [solution.strainEnergy / rigidity, Math.abs(greatestDeflection.value)];
  const { scale = depth > 0 ? mesh.plane.size / (10 * depth) : 1 } = options;
  if (![strainEnergy, greatestMoment.value, scale / rigidity].every(Number.isFinite) || !isCoordinate(scale * depth))
    throw new PatchloomError('limit', 'the results are too large or too small for numbers to hold: check the units');
  if (depth === 0) warnings.push('the plate does not bend: its loads are 0, or all stand on supports');

  const shares = nodeMoments.map((moment) => moment / (Math.abs(greatestMoment.value) || 1));
  return {
    model: yield* deflectedModel(mesh, solution.weights, scale / rigidity, shares, warnings),
    scale,
    strainEnergy,
    greatestDeflection,
    greatestMoment,
    unknowns: unknowns.count,
    warnings,
    at: (x, y) => field.sample(locator.spotsAt(x, y, 'the point')),
  };
}
