import { Model } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import type { Steps } from '../../steps.js';
import { trimBrep } from '../trimming/index.js';
import { coverFaces, type CoverOptions } from './faces.js';

export type { CoverOptions };

/** Fills each face of a network with one trimmed bicubic C2 B-spline, which meets its curves within `accuracy`. */
export function* coverSurface(network: Network, options: CoverOptions, warnings: string[]): Steps<Model> {
  const { brep, source, surfacesAt } = yield* coverFaces(network, options, warnings);
  const { patches, structure, onSurfaces } = yield* trimBrep(brep, { strict: options.strict }, warnings);
  return new Model(
    patches,
    structure,
    { ...source, brep, rebuild: (moved) => onSurfaces(surfacesAt(moved)) },
    warnings,
  );
}
