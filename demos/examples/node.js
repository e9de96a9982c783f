import { readFile, writeFile } from 'node:fs/promises';
import { closestPoint, exportMesh, loadModel, tessellate } from 'patchloom';

const [input = 'lantern.obj', output = 'lantern.glb'] = process.argv.slice(2);
const model = await loadModel(await readFile(input), { name: input });
for (const warning of model.warnings) console.warn(warning);

const tolerance = 1e-3 * model.size;
const { indices } = tessellate(model, { tolerance });
console.log(`${model.patchCount} patches make ${indices.length / 3} triangles within ${tolerance.toPrecision(2)}.`);

const { position } = closestPoint(model, [0, 10, 0]);
console.log(`The point nearest to (0, 10, 0) is at height ${position[1].toFixed(3)}.`);

await writeFile(output, exportMesh(model, { tolerance }, { format: 'glb' }));
