import { PatchloomError } from '../../errors.js';
import type { Model } from '../../model/model.js';
import { writeBrep } from './brep.js';
import { writeCage } from './cage.js';
import { writeParts } from './parts.js';
import { CODECS } from './patches.js';
import { FORMAT_VERSION } from './read.js';
import { writeTopology } from './topology.js';
import { chunks, type Fields } from './values.js';

function writePatch(model: Model, index: number): Fields {
  const { patchGroup, patchShare, patchUvs, patchColors } = model.structure;
  const patch = model.patch(index);
  const kind = patch.kind.name;
  if (!CODECS[kind])
    throw new PatchloomError(
      'unsupported',
      `patch ${index + 1} is given by a function, which a file cannot hold; export a mesh`,
    );
  return {
    kind,
    ...CODECS[kind].write(patch),
    group: patchGroup[index] || undefined,
    share: patchShare[index] === 1 ? undefined : patchShare[index],
    uvs: patchUvs ? chunks(patchUvs.subarray(8 * index, 8 * index + 8), 2) : undefined,
    colors: patchColors && chunks(patchColors.subarray(12 * index, 12 * index + 12), 3),
  };
}

/** The saved form, with a line for each patch and every digit of every number. */
export function writeJson(model: Model): string {
  const { topology, groups, patchUvs, materialLibraries, accuracy, parts } = model.structure;
  const { subdivision, points, brep } = model.source;
  const form = { format: 'patchloom', version: FORMAT_VERSION };
  if (brep) return `${JSON.stringify({ ...form, materialLibraries }).slice(0, -1)},\n"brep":${writeBrep(brep)}}\n`;
  const { patches, ...tail } = subdivision
    ? writeCage(subdivision, points)
    : {
        patches: Array.from({ length: model.patchCount }, (_, index) => writePatch(model, index)),
        topology: writeTopology(topology),
        accuracy: accuracy || undefined,
        parts: parts && writeParts(parts),
      };
  const head = JSON.stringify({
    ...form,
    groups,
    materialLibraries,
    textured: patchUvs !== null,
    up: model.structure.up,
  });
  const lines = patches.map((patch) => JSON.stringify(patch)).join(',\n');
  return `${head.slice(0, -1)},\n"patches":[\n${lines}\n],\n${JSON.stringify(tail).slice(1)}\n`;
}
