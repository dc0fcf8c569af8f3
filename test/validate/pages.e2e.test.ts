import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { summarise } from '../../analysis/summary.ts';
import { launch, launchOptions } from '../support/browser.ts';
import { readPng, scratchFolder } from '../support/cli.ts';
import { open } from '../support/files.ts';
import { plainPng, writeFiles } from '../support/models.ts';
import { repository, serve } from '../support/server.ts';
import { validate, type Run } from '../support/validate.ts';

const scratch = scratchFolder();
const page = (script: string, size = 10) =>
  `<canvas id="c" width="${size}" height="${size}"></canvas><script src="squares.js"></script><script>${script}</script>`;
const clearing = `const gl = c.getContext('webgl2'); const fill = (...rgb) => (gl.clearColor(...rgb.map((v) => v / 255), 1), gl.clear(16384));`;
/** Three squares, of which the second can be moved. */
const moved = (by: number) =>
  page(
    `const draw = squares(c, 3), gl = c.getContext('webgl2'), set = gl.uniform1f.bind(gl);
    gl.uniform1f = (at, value) => set(at, value === -0.5 ? value + ${by} : value); loop(draw);`,
    64,
  );
const hostile = `<img src=x onerror="document.title='run'"> & ]]> \u0007`;

const site = {
  // 10 of its 100 pixels are off by 20.
  'site/off.html': page(`${clearing} loop(() => { gl.disable(3089); fill(100, 100, 100);
    gl.enable(3089); gl.scissor(0, 0, 10, 1); fill(100, 120, 100); });`),
  'site/chance.html': page(`${clearing} let frames = 0;
    fetch('squares.js').then(() => setTimeout(() => loop(() => fill(Math.random() * 255, (Date.now() + performance.now()) % 256, ++frames)), 3000));`),
  'site/worker.html': page(
    `const canvas = c.transferControlToOffscreen(); new Worker('worker.js').postMessage(canvas, [canvas]);`,
  ),
  'site/worker.js': `importScripts('squares.js'); onmessage = ({ data: c }) => { ${clearing} let frames = 0; loop(() => fill(Math.random() * 255, performance.now(), ++frames)); }`,
  'site/once.html': page(`${clearing} fill(1, 2, 3);`),
  'site/moved.html': moved(0),
  'site/wasteful.html': page(
    `const draw = squares(c, 2), gl = c.getContext('webgl2'); loop(() => { draw(); gl.depthMask(true); gl.enable(1); });`,
  ),
  'site/lost.html': page(
    `${clearing} loop(() => (fill(1, 2, 3), gl.getExtension('WEBGL_lose_context')?.loseContext()));`,
  ),
  'site/stuck.html': page('for (;;);'),
  'site/blank.html': page(`throw new Error('No assets')`),
};
const exact = { root: 'site', threshold: 0, errorRatio: 0 };
const referenced = [
  { title: 'chance', url: 'chance.html', renderCount: 7 },
  { title: 'worker', url: 'worker.html', renderCount: 4 },
  { title: 'once', url: 'once.html', renderCount: 5 },
  { title: hostile, url: 'moved.html', referenceImage: 'in folder/moved.png' },
];
const grey = { url: 'off.html', referenceImage: 'grey.png' };

let updated: Run;
let run: Run;

beforeAll(async () => {
  cpSync(join(repository, 'test/cli/pages'), scratch('site'), { recursive: true });
  writeFiles(scratch(), { ...site, 'ReferenceImages/grey.png': plainPng([100, 100, 100], 10) });
  updated = await validate(scratch(), { ...exact, tests: referenced }, '--update', '-j', '2');
  writeFiles(scratch(), { 'site/moved.html': moved(0.9), 'Errors/chance.png': 'from an earlier run' });
  const tests = [
    { title: 'stuck', url: 'stuck.html', timeout: 2 },
    { title: 'blank', url: 'blank.html' },
    { title: 'lost', url: 'lost.html', renderCount: 3 },
    { title: 'no page', url: 'none.html' },
    { title: 'no reference', url: 'once.html' },
    { title: 'another size', url: 'index.html', referenceImage: 'grey.png' },
    { ...grey, title: 'at the threshold', threshold: 20 },
    { ...grey, title: 'at the ratio', threshold: 19, errorRatio: 10 },
    { ...grey, title: 'over both', threshold: 19, errorRatio: 9.9 },
    {
      ...grey,
      title: 'over budget',
      url: 'wasteful.html',
      errorRatio: 100,
      budgets: { draws: 1, redundant: 0, memory: 1, problems: 0 },
    },
    { ...grey, title: 'left out', excludeFromAutomaticTesting: true },
    ...referenced,
  ];
  run = await validate(scratch(), { ...exact, tests }, '-j', '2');
}, 900_000);

test('--update writes each reference with its capture', async () => {
  expect(updated).toMatchObject({ status: 0, report: { updated: 4, failed: 0 } });
  const capture = await open(readFileSync(scratch('ReferenceImages/in folder/moved.framelens')));
  expect(summarise(capture).draws).toBe(3);
  expect(readPng(scratch('ReferenceImages/in folder/moved.png')).at(8, 8)).toEqual([255, 0, 0, 255]);
});

test('time and Math.random repeat, in pages and workers, and renderCount picks the frame', () => {
  for (const title of ['chance', 'worker', 'once'])
    expect(run.test(title)).toMatchObject({ status: 'passed', differingPixels: 0, notes: [] });
  expect(readPng(scratch('Results/chance.png')).at(0, 0)[2]).toBe(7);
  expect(readPng(scratch('Results/worker.png')).at(0, 0)[2]).toBe(4);
  expect(readPng(scratch('Results/once.png')).at(0, 0)).toEqual([1, 2, 3, 255]);
});

test('a pixel differs over the threshold, and a test fails over the ratio', () => {
  expect(run.test('at the threshold')).toMatchObject({ status: 'passed', differingPixels: 0 });
  expect(run.test('at the ratio')).toMatchObject({ status: 'passed', differingPixels: 10, differingPercent: 10 });
  expect(run.test('over both').failures).toEqual([
    '10% of the pixels (10) differ by more than 19; errorRatio allows 9.9%.',
  ]);
  expect(run).toMatchObject({ status: 1, report: { passed: 5, failed: 9, skipped: 1 } });
});

test.each([
  ['stuck', /^Timed out after 2 s/],
  ['blank', /made no WebGL context/],
  ['lost', /context was lost by frame 3/],
  ['no page', /none\.html: there is no such file/],
  ['no reference', /ReferenceImages\/no reference\.png is missing\. Run with --update/],
  ['another size', /64x64, but the reference's is 10x10/],
])('%s fails with its cause', (title, cause) => {
  expect(run.test(title).failures).toEqual([expect.stringMatching(cause)]);
});

test("a page's exception is noted", () => expect(run.test('blank').notes).toEqual(['The page threw: No assets']));

test('each budget is held', () => {
  expect(run.test('over budget').failures.toSorted()).toEqual([
    expect.stringMatching(/^Bytes of memory: [\d,]+, over the budget of 1\./),
    'Draws: 2, over the budget of 1.',
    expect.stringMatching(/^Problems: 1, over the budget of 0\. The first: .*INVALID_ENUM/),
    'Redundant calls: 1, over the budget of 0.',
  ]);
});

test('Results/ has every image, and Errors/ a difference and a capture for each failure that drew', () => {
  const drawn = run.report.tests.filter(({ files }) => files.result);
  expect(drawn).toHaveLength(10);
  expect(
    readdirSync(scratch('Results'))
      .map((name) => `Results/${name}`)
      .sort(),
  ).toEqual(drawn.map(({ files }) => files.result).sort());
  const evidence = drawn.flatMap(({ status, files }) => (status === 'failed' ? [files.difference, files.capture] : []));
  expect(
    readdirSync(scratch('Errors'))
      .map((name) => `Errors/${name}`)
      .sort(),
  ).toEqual(evidence.sort());
  const difference = readPng(scratch(run.test('over both').files.difference!));
  expect([difference.at(0, 0), difference.at(0, 9)]).toEqual([
    [30, 30, 30, 255],
    [180, 0, 180, 255],
  ]);
});

test('the reports name the first draw that departs, and keep titles as text', async () => {
  const { firstDifference } = run.test(hostile);
  expect(firstDifference).toMatchObject({ command: 4, referenceCommand: 4 });
  const browser = await launch();
  try {
    const tab = await browser.newPage();
    await tab.goto(`file://${run.report.report}`);
    const section = tab.locator('section', { hasText: '<img src=x' });
    expect(await section.locator('.departure').textContent()).toContain(firstDifference!.message);
    expect(
      await section
        .locator('img')
        .evaluateAll((images: HTMLImageElement[]) => images.map((image) => image.naturalWidth)),
    ).toEqual([64, 64, 64]);
    const junit = await tab.evaluate(
      (text) => {
        const xml = new DOMParser().parseFromString(text, 'text/xml');
        return ['parsererror', 'testcase', 'failure', 'skipped'].map((name) => xml.querySelectorAll(name).length);
      },
      readFileSync(scratch('junit.xml'), 'utf8'),
    );
    expect(junit).toEqual([0, 15, 9, 1]);
  } finally {
    await browser.close();
  }
});

describe('on a browser server', () => {
  test(
    'shards share the tests out, and a failure still names its draw',
    { tags: 'slow', timeout: 400_000 },
    async () => {
      const server = await chromium.launchServer({ ...launchOptions(), host: '127.0.0.1' });
      const config = { ...exact, tests: referenced };
      const shard = await validate(scratch(), config, '--shard', '2/2', '--connect', server.wsEndpoint()).finally(() =>
        server.close(),
      );
      expect(shard.report.tests).toMatchObject([
        { title: 'worker', status: 'passed' },
        { title: hostile, status: 'failed', firstDifference: { command: 4 }, notes: [] },
      ]);
      expect(existsSync(scratch('junit-2-of-2.xml'))).toBe(true);
      const gone = await validate(scratch(), config, '--connect', server.wsEndpoint());
      expect(gone).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('Cannot connect to the browser server'),
      });
    },
  );

  test('a page that crashes fails one test only, and the root may be an address', { timeout: 400_000 }, async () => {
    let kill = () => {};
    const pages = await serve({
      '/app/fatal.html': `<script>onload = () => fetch('kill')</script>`,
      '/app/kill': () => kill(),
      '/app/once.html': site['site/once.html'],
    });
    const server = await chromium.launchServer({ ...launchOptions(), host: '127.0.0.1' });
    const client = await chromium.connect(server.wsEndpoint());
    kill = async () => {
      const { processInfo } = await (await client.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
      for (const { id, type } of processInfo) if (type === 'renderer') process.kill(id, 'SIGKILL');
    };
    const tests = [
      { title: 'fatal', url: 'fatal.html' },
      { title: 'once', url: '/once.html' },
    ];
    const { report } = await validate(
      scratch(),
      { root: pages.url('/app'), tests },
      '--connect',
      server.wsEndpoint(),
    ).finally(() => Promise.all([server.close(), pages.close()]));
    expect(report.tests).toMatchObject([
      { status: 'failed', failures: [expect.stringContaining('crashed')] },
      { status: 'passed' },
    ]);
  });
});
