// node cad-run.js ENGINE JOBS: meshes each [path, deflection] in a process of its own, and prints the figures.
import { readFileSync } from 'node:fs';
import { timed } from './timing.js';

const ENGINES = {
  async patchloom() {
    const { loadModel, tessellate } = await import('../dist/lib/index.js');
    return async (bytes, name, tolerance) =>
      tessellate(await loadModel(bytes, { name }), { tolerance }).indices.length / 3;
  },

  async occt() {
    const occt = await (await import('occt-import-js')).default({ print() {} });
    return (bytes, name, linearDeflection) => {
      const read = /\.ige?s$/.test(name) ? occt.ReadIgesFile : occt.ReadStepFile;
      const { meshes } = read(bytes, { linearDeflectionType: 'absolute_value', linearDeflection });
      return meshes.reduce((total, mesh) => total + mesh.index.array.length / 3, 0);
    };
  },
};

const mesh = await ENGINES[process.argv[2]]();
const rows = [];
for (const [path, deflection] of JSON.parse(process.argv[3])) {
  const bytes = readFileSync(path);
  const { value: triangles, wall: ms } = await timed(() => mesh(bytes, path, deflection));
  rows.push({ ms, triangles });
}
console.log(JSON.stringify({ rows, peakBytes: 1024 * process.resourceUsage().maxRSS }));
