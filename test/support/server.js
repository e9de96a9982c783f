import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** Runs a script that serves the viewer on a free port until the test ends. `ask` sends its path as it is written. */
export async function serve(args, options) {
  const child = spawn(process.execPath, [...args, '--port', '0'], options);
  onTestFinished(() => void child.kill());
  const printed = await new Promise((resolve, reject) => {
    let all = '';
    child.stdout.on('data', (chunk) => /http:\S+\s/.test((all += chunk)) && resolve(all));
    child.stderr.resume();
    child.on('exit', () => reject(new Error(`the server ended after "${all}"`)));
  });
  const url = new URL(/http:[^\s"]+/.exec(printed)[0]);
  async function ask(path, more) {
    const [response] = await once(request({ host: '127.0.0.1', port: url.port, path, ...more }).end(), 'response');
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  }
  return { url, printed, ask };
}
