import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { repository } from '../support/server.ts';
import { usePages } from './pages.ts';

const pages = usePages();
const project = mkdtempSync(join(tmpdir(), 'framelens-user-'));
mkdirSync(join(project, 'node_modules'));
symlinkSync(repository, join(project, 'node_modules/framelens'));
afterAll(() => rmSync(project, { recursive: true }));

const node = (...args: string[]) => execFileSync(process.execPath, args, { cwd: project, encoding: 'utf8' });

test('require and import work in Node, where a Spector is harmless and files open and save', async () => {
  const bytes = await pages.run(`gl = newGl(); const capture = spector.capture(gl); paint(gl, 1);
    return [...new Uint8Array(await (await SPECTOR.saveCapture(await capture)).arrayBuffer())];`);
  writeFileSync(join(project, 'frame.framelens'), Buffer.from(bytes));
  const use = `const timer = setTimeout; const spector = new SPECTOR.Spector(); spector.spyCanvases();
    SPECTOR.openCapture(new Blob([fs.readFileSync('frame.framelens')])).then(SPECTOR.saveCapture).then(SPECTOR.openCapture)
      .then((capture) => console.log(JSON.parse(JSON.stringify(capture)).commands.map(({ name }) => name).join(), setTimeout === timer));`;
  const loaders = {
    'user.cjs': `const SPECTOR = require('framelens'), fs = require('fs');`,
    'star.mjs': `import * as SPECTOR from 'framelens'; import fs from 'fs'; import 'framelens/worker';`,
    'default.mjs': `import SPECTOR from 'framelens'; import fs from 'fs';`,
  };
  for (const [file, load] of Object.entries(loaders)) {
    writeFileSync(join(project, file), load + use);
    expect(node(file)).toBe('clearColor,clear true\n');
  }
});
