import { openLab } from '../test/support/chrome.js';

/** Loads a cage of 100,000 faces, and makes its Tessellator, with and without a worker. */
export async function benchWorker() {
  const lab = await openLab('/bench/page.js');
  try {
    console.log(`Loading 100,000 faces, on ${await lab.run((page) => page.adapterName())}`);
    const rows = [];
    for (const inWorker of [true, false])
      rows.push({ inWorker, ...(await lab.run((page, flag) => page.loadingStalls(flag), inWorker)) });
    console.table(rows);
  } finally {
    await lab.close();
  }
}
