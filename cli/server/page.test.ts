import { mkdirSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../test/support/cli.ts';
import { locatePage } from './page.ts';

const scratch = scratchFolder();
const page = '<script src="../engine.js"></script>';

beforeAll(() => {
  mkdirSync(scratch('my site #1'));
  writeFileSync(scratch('engine.js'), 'engine');
  writeFileSync(scratch('my site #1/index.html'), page);
  writeFileSync(scratch('my site #1/main.js'), 'main');
  writeFileSync(scratch('my site #1/.env'), 'secret');
});

async function site(source: string, root?: string) {
  const { url, close } = await locatePage(source, root);
  onTestFinished(close);
  return async (path: string) => {
    const response = await fetch(new URL(path, url));
    return response.ok ? response.text() : response.status;
  };
}

test('serves a folder, a file and a file address alike', async () => {
  const file = scratch('my site #1/index.html');
  for (const source of [scratch('my site #1'), file, pathToFileURL(file).href])
    expect(await (await site(source))('')).toBe(page);
});

test('keeps a query', async () => {
  const { url, close } = await locatePage(`${scratch('my site #1/index.html')}?level=2`);
  await close();
  expect(url).toMatch(/:\d+\/\?level=2$/);
});

test('serves no hidden file, and nothing above a page outside the current folder', async () => {
  const get = await site(scratch('my site #1'));
  expect(await Promise.all(['.env', '%2eenv', '../engine.js', '..%2fengine.js'].map(get))).toEqual([
    404, 404, 404, 404,
  ]);
});

test('serves from a root, and still finds paths that start at the page', async () => {
  const get = await site(scratch('my site #1'), scratch());
  expect(await Promise.all(['../engine.js', 'main.js', '/main.js'].map(get))).toEqual(['engine', 'main', 'main']);
});

test('takes host:port for an address', async () => {
  expect((await locatePage('localhost:5173/game')).url).toBe('http://localhost:5173/game');
});

test('names what is wrong with a source', async () => {
  await expect(locatePage(scratch())).rejects.toThrow('has no index.html');
  await expect(locatePage(scratch('engine.js'))).rejects.toThrow('is not a web page');
});
