// Readers and methods are fetched when a file first needs them.
import type { Progress } from '../steps.js';

const MODULES = {
  obj: () => import('./obj/read.js'),
  objSurfaces: () => import('./obj/surfaces.js'),
  bpt: () => import('./bpt.js'),
  json: () => import('./json/read.js'),
  step: () => import('./step/read.js'),
  iges: () => import('./iges/read.js'),
  trimming: () => import('../surfacing/trimming/index.js'),
  curves: () => import('../model/network.js'),
  polygons: () => import('../model/polygons.js'),
  patches: () => import('../model/loose-patches.js'),
  subdivision: () => import('../surfacing/catmull-clark/index.js'),
  gregory: () => import('../surfacing/gregory/index.js'),
  network: () => import('../surfacing/network/index.js'),
  cover: () => import('../surfacing/cover/index.js'),
  minimumNorm: () => import('../surfacing/minimum-norm/index.js'),
  local: () => import('../surfacing/local/index.js'),
  tension: () => import('../surfacing/tension/index.js'),
  sketch: () => import('../surfacing/sketch/index.js'),
  skin: () => import('../surfacing/skin/index.js'),
  terrain: () => import('../surfacing/terrain/index.js'),
  csv: () => import('./csv/read.js'),
  rounding: () => import('../surfacing/rounding.js'),
};

export type ModuleName = keyof typeof MODULES;
type Module<Name extends ModuleName> = Awaited<ReturnType<(typeof MODULES)[Name]>>;

/** Loading as work that pauses, to tell of its progress or to name a module that must be fetched before it goes on. */
export type Job<T> = Generator<Progress | ModuleName, T, void>;

const fetched: Partial<Record<ModuleName, unknown>> = {};

export async function fetchModule(name: ModuleName): Promise<void> {
  fetched[name] ??= await MODULES[name]();
}

export function* need<Name extends ModuleName>(name: Name): Job<Module<Name>> {
  yield name;
  return fetched[name] as Module<Name>;
}
