// Makes a fresh clone ready: installs what the lockfile names, and builds if any source is newer than dist/.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const timeOf = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const newestIn = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((file) => timeOf(join(folder, file))));

if (
  !timeOf('node_modules/vite/package.json') ||
  timeOf('node_modules/.package-lock.json') < timeOf('package-lock.json') - 5000
) {
  execSync('npm ci --include=dev --no-audit --no-fund', { stdio: 'inherit' });
}
if (
  timeOf('dist/viewer/index.html') <
  Math.max(...['src', 'shaders', 'demos'].map(newestIn), ...['index.html', 'benchmark.html'].map(timeOf))
) {
  execSync('npm run --silent build', { stdio: 'inherit' });
}
