import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { launchOptions } from '../support/browser.ts';
import { runProgram } from '../support/cli.ts';
import { glb, plainPng, writeFiles } from '../support/models.ts';
import { repository } from '../support/server.ts';

const spec = `import { expect, test } from 'framelens/playwright';
test('draws', async ({ page, framelens }) => {
  await page.goto(new URL('site/index.html', import.meta.url).href);
  const frame = await framelens.capture();
  expect(frame).toBeWithinBudget({ draws: 2 });
  // @ts-expect-error Types that did not resolve would let this pass.
  expect(frame.draws satisfies string).toBe(2);
});`;

/** validate and the Playwright fixture, in a project that has the package, a site/, and no Babylon.js. */
export async function checkTestingTools(project: string): Promise<void> {
  const node = (...args: string[]) => runProgram(process.execPath, args, { cwd: project, env: { NODE_PATH: '' } });
  writeFiles(project, {
    'a.glb': glb(plainPng([0, 0, 0])),
    'config.json': {
      timeout: 200,
      tests: [
        { title: 'page', url: 'site' },
        { title: 'model', model: 'a.glb' },
      ],
    },
    'playwright.config.js': `export default ${JSON.stringify({ timeout: 200_000, use: { launchOptions: launchOptions() } })};`,
    'draws.spec.ts': spec,
  });
  const validated = await node(
    'node_modules/framelens/dist/cli/framelens.js',
    'validate',
    'config.json',
    '--update',
    '--json',
  );
  expect(JSON.parse(validated.stdout).tests).toMatchObject([
    { status: 'updated', usage: { draws: 2 } },
    { failures: [expect.stringContaining('npm install --save-dev @babylonjs/core')] },
  ]);

  for (const name of ['@playwright/test', '@types/node']) {
    mkdirSync(join(project, 'node_modules', name, '..'), { recursive: true });
    symlinkSync(join(repository, 'node_modules', name), join(project, 'node_modules', name), 'junction');
  }
  expect((await node('node_modules/@playwright/test/cli.js', 'test')).stdout).toContain('1 passed');
  const tsc = join(repository, 'node_modules/typescript/bin/tsc');
  const typed = await node(
    tsc,
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    '--types',
    'node',
    'draws.spec.ts',
  );
  expect(typed).toMatchObject({ status: 0, stdout: '' });
}
