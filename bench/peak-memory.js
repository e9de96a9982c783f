// Loaded before a program, it prints that program's peak memory in bytes as it exits.
import { writeSync } from 'node:fs';

let javascript = 0;
setInterval(() => {
  const { heapTotal, external } = process.memoryUsage();
  javascript = Math.max(javascript, heapTotal + external);
}, 5).unref();
process.on('exit', () =>
  writeSync(1, `${JSON.stringify({ javascript, process: 1024 * process.resourceUsage().maxRSS })}\n`),
);
