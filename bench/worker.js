import { inLab } from './lab.js';

/** Loads a cage of 100,000 faces, and makes its Tessellator, with and without a worker. */
export async function benchWorker() {
  await inLab(async (lab, adapter) => {
    console.log(`Loading 100,000 faces, on ${adapter}`);
    const rows = [];
    for (const inWorker of [true, false])
      rows.push({ inWorker, ...(await lab.run((page, flag) => page.loadingStalls(flag), inWorker)) });
    console.table(rows);
  });
}
