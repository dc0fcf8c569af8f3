// npm start: opens the samples in a browser with the extension, or with no display serves a capture of one.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { hasDisplay } from '../cli/browser/display.ts';
import { isBrandedChrome } from '../cli/browser/find.ts';
import { quietFlags } from '../cli/browser/flags.ts';
import { folderHandler } from '../cli/server/folder.ts';
import { serveOnLoopback } from '../cli/server/loopback.ts';
import { serveViewer } from '../cli/server/viewer.ts';
import { ensureChromium } from './setup/browser.ts';
import { build, fail, inCheckout, run } from './setup/run.ts';

const browserPath = ensureChromium();
build();

const scratch = mkdtempSync(join(tmpdir(), 'framelens-start-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());

if (hasDisplay()) await openSamples();
else await serveCapture('There is no display');

async function openSamples(): Promise<void> {
  const samples = await serveOnLoopback(folderHandler(inCheckout('dist/samples')));
  const extension = inCheckout('dist/chrome');
  const branded = isBrandedChrome(browserPath);
  const flags = [
    ...quietFlags,
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...(branded
      ? ['--remote-debugging-pipe', '--enable-unsafe-extension-debugging']
      : [`--load-extension=${extension}`]),
    // Lets WebGL fall back to software where there is no GPU.
    '--enable-unsafe-swiftshader',
    '--no-default-browser-check',
    `--user-data-dir=${join(scratch, 'profile')}`,
  ];
  const browser = spawn(browserPath, [...flags, samples.url], { stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'] });
  process.prependListener('exit', () => browser.kill());
  if (branded) {
    const load = { id: 1, method: 'Extensions.loadUnpacked', params: { path: extension } };
    (browser.stdio[3] as Writable).on('error', () => {}).write(`${JSON.stringify(load)}\0`);
  }
  console.log(`The samples are at ${samples.url}\nClose the browser, or press Ctrl+C, to stop.`);

  let log = '';
  browser.stderr!.on('data', (text: Buffer) => (log = (log + text).slice(-2000)));
  browser.on('exit', (status) => {
    if (status === 0) process.exit();
    if (!/Missing X server|platform failed to initialize/.test(log))
      fail(`${log}\n${browserPath} stopped with an error.`);
    void samples.close().then(() => serveCapture('The browser could not open the display'));
  });
}

async function serveCapture(reason: string): Promise<void> {
  console.error(`${reason}, so the Babylon.js sample is captured in a headless browser.`);
  const file = join(scratch, 'babylon.framelens');
  if (!run(process.execPath, ['dist/cli/framelens.js', 'capture', 'dist/samples/babylon', '-o', file])) {
    fail('The sample could not be captured: see above.');
  }
  const viewer = await serveViewer([file]);
  console.log(`The viewer is showing it at ${viewer.url}\nPress Ctrl+C to stop.`);
}
