// Serves the viewer from its sources. By itself, Vite would give out every file in the clone.
import { parseArgs } from 'node:util';
import { createServer } from 'vite';

const { port } = parseArgs({ options: { port: { type: 'string' } } }).values;
const allow = ['index.html', 'benchmark.html', 'demos', 'src', 'shaders', 'node_modules'];
const server = await createServer({ server: { port: port && Number(port), cors: false, fs: { allow } } });
await server.listen();
const bound = server.httpServer.address();
console.log(`The viewer is at http://${bound.address}:${bound.port}/\nPress Ctrl+C to stop.`);
