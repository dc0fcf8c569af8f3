// npm runs this to pack the package, to install it from git, and after every install in the checkout.
// Only the first two need a build.
import { spawnSync } from 'node:child_process';
import { relative } from 'node:path';

const { npm_command: command, npm_config_local_prefix: project = '.', npm_config_ignore_scripts: skip } = process.env;
const inOwnCheckout = relative(project, '.') === '';
const packing = command === 'pack' || command === 'publish';

if (skip !== 'true' && (packing || !inOwnCheckout)) {
  const steps = [
    ['tooling/install.js'],
    ['--import', 'tsx', 'tooling/build.ts', 'library', 'viewer', 'cli', 'playwright'],
  ];
  for (const step of steps) {
    // Standard output belongs to npm: "npm pack" prints the file's name there.
    if (spawnSync(process.execPath, step, { stdio: ['ignore', 2, 2] }).status !== 0) process.exit(1);
  }
}
