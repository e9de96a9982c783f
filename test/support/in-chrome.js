import { afterAll, beforeAll } from 'vitest';
import { openLab } from './chrome.js';

/**
 * Returns `inChrome(work, ...args)`, which runs `work(page, ...args)` in headless Chrome, where `page` is the module. The
 * function is sent as text, so it can use nothing from the file round it. Any WebGPU error makes it fail.
 */
export function useChrome(module = '/test/support/page.js') {
  let lab;
  beforeAll(async () => (lab = await openLab(module)) && undefined);
  afterAll(() => lab?.close());
  return (work, ...args) => lab.run(work, ...args);
}
