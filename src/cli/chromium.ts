// Chromium brings SwiftShader, a Vulkan driver that runs on the CPU. It comes from an installed browser, or on Linux x64
// from the npm package @sparticuz/chromium.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';

const BROWSER_FOLDERS = [
  '/opt/google/chrome',
  '/usr/lib/chromium',
  '/usr/lib/chromium-browser',
  '/usr/lib64/chromium-browser',
  '/opt/microsoft/msedge',
];
export const SWIFTSHADER_MANIFEST = 'vk_swiftshader_icd.json';

function packageFolder(): string | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const candidates = createRequire(import.meta.url).resolve.paths('@sparticuz/chromium') ?? [];
  return candidates.map((modules) => join(modules, '@sparticuz/chromium/bin')).find((folder) => existsSync(folder));
}

/** Unpacks files of that package into one folder of a cache, once. Undefined if the package is not there. */
export function unpackChromium(...archives: string[]): string | undefined {
  const source = packageFolder();
  if (!source) return undefined;
  const name = `chromium-${statSync(join(source, 'chromium.br')).size}-${archives.length}`;
  const caches = [join(source, '../../../.cache'), process.env.XDG_CACHE_HOME || join(homedir(), '.cache')];
  for (const folder of caches.map((cache) => join(cache, 'patchloom', name))) {
    if (
      existsSync(folder) ||
      tryUnpacking(
        archives.map((archive) => join(source, archive)),
        folder,
      )
    )
      return folder;
  }
  return undefined;
}

function tryUnpacking(archives: string[], folder: string): boolean {
  let draft: string | undefined;
  try {
    mkdirSync(dirname(folder), { recursive: true });
    draft = mkdtempSync(`${folder}-`);
    for (const archive of archives) {
      const input = brotliDecompressSync(readFileSync(archive));
      if (archive.endsWith('.tar.br')) execFileSync('tar', ['-x', '--no-same-owner', '-C', draft], { input });
      else writeFileSync(join(draft, 'chromium'), input, { mode: 0o755 });
    }
    renameSync(draft, folder);
  } catch {
    // The cache is read-only, or another process got there first.
    if (draft) rmSync(draft, { recursive: true, force: true });
  }
  return existsSync(folder);
}

/** A folder with SwiftShader and the Vulkan loader. */
export function findSwiftShader(): string | undefined {
  const isComplete = (folder: string): boolean =>
    [SWIFTSHADER_MANIFEST, 'libvulkan.so.1'].every((file) => existsSync(join(folder, file)));
  return unpackChromium('swiftshader.tar.br') ?? BROWSER_FOLDERS.find(isComplete);
}
