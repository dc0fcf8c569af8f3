// Installs the dependencies when they are missing or stale. Plain JavaScript, since it runs before there are any.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);

function readJson(path) {
  try {
    return JSON.parse(readFileSync(new URL(path, root), 'utf8'));
  } catch {
    return undefined;
  }
}

function isUpToDate() {
  // npm writes this file last, so an interrupted install has none.
  if (!readJson('node_modules/.package-lock.json')) return false;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, { version, optional }]) => path === '' || optional || readJson(`${path}/package.json`)?.version === version,
  );
}

function fail(message) {
  console.error(message);
  process.exit(2);
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  fail(`Framelens needs Node 20.19 or later, and this is ${process.versions.node}. Get it from https://nodejs.org.`);
}

if (!isUpToDate()) {
  console.error('Installing the dependencies');
  // The last two undo what an outer "npm pack --dry-run" or "npm install --global" passes down.
  const { status } = spawnSync(
    'npm ci --loglevel=error --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run --no-global',
    {
      cwd: fileURLToPath(root),
      shell: true,
      stdio: ['ignore', 2, 2],
    },
  );
  if (status !== 0) fail('The dependencies could not be installed. Mend what npm reports above, then try again.');
}
