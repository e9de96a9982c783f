import { PatchloomError } from '../../errors.js';
import type { Model } from '../../model/model.js';
import { CODECS } from './patches.js';
import { FORMAT_VERSION } from './read.js';
import { writeTopology } from './topology.js';
import { chunks } from './values.js';

/** The saved form, with a line for each patch and every digit of every number. */
export function writeJson(model: Model): string {
  const { topology, groups, patchGroup, patchShare, patchUvs, materialLibraries } = model.structure;
  const patches = Array.from({ length: model.patchCount }, (_, index) => {
    const patch = model.patch(index);
    const kind = patch.kind.name;
    if (!CODECS[kind])
      throw new PatchloomError(
        'unsupported',
        `patch ${index + 1} is given by a function, which a file cannot hold; export a mesh`,
      );
    const uvs = patchUvs ? chunks(patchUvs.subarray(8 * index, 8 * index + 8), 2) : undefined;
    const share = patchShare[index] === 1 ? undefined : patchShare[index];
    return JSON.stringify({ kind, ...CODECS[kind].write(patch), group: patchGroup[index] || undefined, share, uvs });
  });
  const head = JSON.stringify({
    format: 'patchloom',
    version: FORMAT_VERSION,
    groups,
    materialLibraries,
    textured: patchUvs !== null,
  });
  return `${head.slice(0, -1)},\n"patches":[\n${patches.join(',\n')}\n],\n"topology":${JSON.stringify(writeTopology(topology))}}\n`;
}
