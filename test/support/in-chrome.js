import { openLab } from './chrome.js';

/** The files that one worker runs share a page, and so its compiled kernels. Chrome ends with the worker. */
const labs = new Map();

/**
 * Returns `inChrome(work, ...args)`, which runs `work(page, ...args)` in headless Chrome, where `page` is the module. The
 * function is sent as text, so it can use nothing from the file round it. Any WebGPU error makes it fail.
 */
export function useChrome(module = '/test/support/page.js') {
  return async (work, ...args) => {
    if (!labs.has(module)) labs.set(module, openLab(module));
    return (await labs.get(module)).run(work, ...args);
  };
}
