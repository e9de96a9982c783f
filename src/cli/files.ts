import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { open, readFile, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { PatchloomError, within } from '../errors.js';
import { checkSize } from '../formats/limits.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function asIoError(error: unknown, path: string, action: string): unknown {
  const { errno, code, message } = error as NodeJS.ErrnoException;
  if (error instanceof PatchloomError || typeof code !== 'string') return error;
  return new PatchloomError(
    'io',
    `${path}: cannot ${action} it: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`,
    { cause: error },
  );
}

export async function readInput(path: string): Promise<Uint8Array> {
  try {
    const { size } = await stat(path);
    within(path, () => checkSize(size));
    return await readFile(path);
  } catch (error) {
    throw asIoError(error, path, 'read');
  }
}

export async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([a, b].map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

/** Writes beside `path` and then renames, so that a failure or an interrupt leaves what was there. Returns the bytes. */
export async function writeOutput(
  path: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<number> {
  const target = await realpath(path).catch(() => path);
  const draft = join(dirname(target), `.${basename(target).slice(0, 64)}.${randomBytes(4).toString('hex')}.part`);
  const interrupt = (signal: NodeJS.Signals): void => {
    rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  const file = await open(draft, 'wx').catch((error) => Promise.reject(asIoError(error, path, 'write')));
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    let bytes = 0;
    try {
      for await (const chunk of chunks) {
        await file.appendFile(chunk);
        bytes += chunk.length;
      }
    } finally {
      await file.close();
    }
    await rename(draft, target);
    return bytes;
  } catch (error) {
    rmSync(draft, { force: true });
    throw asIoError(error, path, 'write');
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
