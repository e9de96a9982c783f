import { openLab } from '../test/support/chrome.js';

/** Gives `work` a Chrome that runs page.js, and the name of its adapter. */
export async function inLab(work) {
  const lab = await openLab('/bench/page.js');
  try {
    await work(lab, await lab.run((page) => page.adapterName()));
  } finally {
    await lab.close();
  }
}
