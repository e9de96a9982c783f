import { afterAll, beforeAll } from 'vitest';
import { openLab } from './chrome.js';

/**
 * Returns `inChrome(work, ...args)`, which runs `work(page, ...args)` in headless Chrome, where `page` is page.js. The
 * function is sent as text, so it can use nothing from the file round it. Any WebGPU error makes it fail.
 */
export function useChrome() {
  let lab;
  beforeAll(async () => (lab = await openLab('/test/support/page.js')) && undefined);
  afterAll(() => lab?.close());
  return (work, ...args) => lab.run(work, ...args);
}
