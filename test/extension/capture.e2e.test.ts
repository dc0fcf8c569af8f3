import { randomBytes } from 'node:crypto';
import { openAsBlob } from 'node:fs';
import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { readCapture } from '../../capture/file/read.ts';
import type { Capture } from '../../capture/model.ts';
import { serve, type TestServer } from '../support/server.ts';
import { eventually, launchWithExtension, type Chrome } from './chrome.ts';
import { canvas, html, routes } from './pages.ts';

let browser: Chrome;
let server: TestServer;

beforeAll(async () => void ([browser, server] = await Promise.all([launchWithExtension(), serve(routes)])));
afterEach(() => browser.reset());
afterAll(() => Promise.all([browser?.close(), server?.close()]));

const button = (where: Page, name: string) => where.getByRole('button', { name, exact: true });
const draws = (capture: Capture) => capture.commands.filter(({ name }) => name === 'drawArrays').length;
const captureByCode = `spector.capture(document.querySelector('canvas')).then(({ commands }) => commands.length)`;

/** Waits for the list to hold exactly that many, and reads the newest. */
async function captureNumber(count: number) {
  await eventually(async () => (await browser.stored()).length).toBe(count);
  return readCapture(new Blob([(await browser.stored()).at(-1)!.bytes]));
}

// It comes first because IndexedDB goes on believing an earlier answer about free space.
test('with storage full, a capture opens with a message and can be saved, and the list stays whole', async () => {
  const session = await browser.context.newCDPSession(browser.inside);
  const origin = browser.url('').slice(0, -1);
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 500_000 });
  onTestFinished(async () => void (await session.send('Storage.overrideQuotaForOrigin', { origin })));
  const page = await browser.openArmed(server.url('/scene'));
  await page.evaluate(captureByCode);
  await captureNumber(1);
  const before = await browser.stored();

  await page.evaluate((noise) => {
    spector.startCapture(document.querySelector('canvas'), 100);
    frame();
    spector.log(noise);
    spector.stopCapture();
  }, randomBytes(700_000).toString('base64'));
  const viewer = await browser.viewer();
  await viewer.getByText('storage is full').waitFor();
  await button(viewer, 'Save as a file…').click();
  const [download] = await Promise.all([viewer.waitForEvent('download'), button(viewer, 'Save').click()]);
  expect(draws(await readCapture(await openAsBlob(await download.path())))).toBe(2);
  expect(await browser.stored()).toEqual(before);
});

test('the popup lists the canvases of frames and workers, preselects the busiest, and captures any', async () => {
  server.add('/busy', html(canvas('busy', 40)));
  const frames = `<iframe src="${server.otherOrigin}/busy"></iframe><iframe src="/scene"></iframe>`;
  // Touching a frame's first, empty window makes the browser keep that window for the page that the frame loads.
  const touch = '<script>frames[1].document.title</script>';
  const address = server.add('/many', html(canvas('top', 1) + canvas('far', 3, 'data-worker="1"') + frames + touch));
  const page = await browser.openArmed(address);

  let popup = await browser.popup(page);
  await eventually(() => popup.getByRole('radio').count()).toBe(4);
  await popup.getByRole('radio', { name: /#busy in localhost/, checked: true }).waitFor();
  await button(popup, 'Capture').dispatchEvent('click');
  expect(draws(await captureNumber(1))).toBe(40);
  await browser.viewer();

  for (const [count, name, expected] of [
    [2, /in a worker/, 3],
    [3, /#scene/, 2],
  ]) {
    popup = await browser.popup(page);
    await popup.getByRole('radio', { name }).click();
    await button(popup, 'Capture').dispatchEvent('click');
    expect(draws(await captureNumber(count))).toBe(expected);
    await eventually(() => popup.isClosed()).toBe(true);
  }
  expect(browser.viewers()).toHaveLength(1);
});

test('a capture of a still page waits, can be cancelled, and outlasts the background', async () => {
  const page = await browser.openArmed(server.add('/still', html(canvas('still', 5, 'data-still="1"'))));
  const popup = await browser.popup(page);
  await popup.getByRole('radio').waitFor();
  await button(popup, 'Capture').click();
  await button(popup, 'Cancel').click();
  await button(popup, 'Capture').click();
  await popup.getByText('Waiting for the page to draw').waitFor();
  await popup.close();
  await browser.stopBackground();
  await page.evaluate('frame()');
  expect(draws(await captureNumber(1))).toBe(5);
});

test('the popup pauses, steps and plays, and its options are remembered and obeyed', async () => {
  const page = await browser.openArmed(server.url('/scene'));
  let popup = await browser.popup(page);
  await popup.getByText(/^[1-9]\d* FPS$/).waitFor();
  await button(popup, 'Pause').click();
  await popup.getByText('Paused').waitFor();
  const paused: number = await page.evaluate('drawn');
  await button(popup, 'Next frame').click();
  await eventually(() => page.evaluate('drawn')).toBe(paused + 1);
  await button(popup, 'Play').click();
  await eventually(() => page.evaluate('drawn')).toBeGreaterThan(paused + 3);

  await popup.getByLabel('Number of frames').fill('3');
  await popup.getByLabel('Pictures').selectOption('draws');
  await popup.getByLabel('Open each capture in a new tab').check();
  await popup.getByLabel('Slow shader compilation').check();
  await eventually(() => page.evaluate('spector.getShaderCompileDelay()')).toBe(500);
  await button(popup, 'Capture').dispatchEvent('click');
  const full = await captureNumber(1);
  expect(draws(full)).toBe(6);
  expect(new Set(full.pictures.map(({ command }) => command)).size).toBe(9);
  await browser.viewer();

  popup = await browser.popup(page);
  expect(await popup.getByLabel('Number of frames').inputValue()).toBe('3');
  await popup.getByLabel('Count frames or commands').selectOption('commands');
  await popup.getByLabel('Number of commands').fill('20');
  await popup.getByLabel('Pictures').selectOption('none');
  await button(popup, 'Reload and capture from the first call').dispatchEvent('click');
  const quick = await captureNumber(2);
  expect([quick.commands[0].name, quick.commands.length, quick.pictures]).toEqual(['createProgram', 20, []]);
  await eventually(() => browser.viewers().length).toBe(2);
  expect(await page.evaluate('spector.getShaderCompileDelay()')).toBe(500);
  expect(
    JSON.stringify(await browser.inside.evaluate(() => chrome.declarativeNetRequest.getSessionRules())),
  ).not.toMatch('fromFirstCall');
});

test.each(['/hides-globals', '/strict'])(
  'code on %s gets its capture at once, and the viewer opens it',
  async (path) => {
    const page = await browser.openArmed(server.url(path));
    await (await browser.popup(page)).getByRole('radio').waitFor();
    // Only plain values leave the page, since Playwright needs the browser's Map and URL for the rest.
    const names = await page.evaluate(`
    spector.startCapture(document.querySelector('canvas'), 100);
    frame();
    spector.stopCapture().commands.map(({ name }) => name).join()`);
    expect(names).toBe('clear,drawArrays,drawArrays');
    expect(draws(await captureNumber(1))).toBe(2);
    await (await browser.viewer()).getByText('drawArrays').first().waitFor();
    expect(await page.evaluate('violations.join()')).toBe('');
  },
);

test('stopCapture in the first script of a page that forbids eval does not throw, and the capture comes', async () => {
  const body = `<script>
    const gl = new OffscreenCanvas(1, 1).getContext('webgl');
    window.heard = new Promise((resolve) => spector.onCapture.add(({ commands }) => resolve(commands[0].name)));
    spector.startCapture(gl, 10); gl.flush(); spector.stopCapture(); window.wentOn = true;</script>`;
  const page = await browser.openArmed(server.url('/plain'));
  await page.goto(server.add('/early', { body, headers: { 'content-security-policy': "script-src 'unsafe-inline'" } }));
  expect(await page.evaluate('Promise.all([window.wentOn, heard])')).toEqual([true, 'flush']);
  expect((await captureNumber(1)).commands).toHaveLength(1);
});

test('a shader edited in the viewer reaches the page, until the page reloads', async () => {
  const page = await browser.openArmed(server.url('/scene'));
  await page.evaluate(captureByCode);
  const viewer = await browser.viewer();
  await viewer.getByRole('tab', { name: 'Shaders' }).click();
  await browser.stopBackground();
  const editor = viewer.getByLabel('Source of the fragment shader');
  await editor.fill('void main() { gl_FragColor = vec4(1); }');
  await eventually(() => page.evaluate('window.rebuiltWith')).toBe('void main() { gl_FragColor = vec4(1); }');
  await page.reload();
  await editor.fill('void main() { gl_FragColor = vec4(0); }');
  await viewer.getByText(/closed or reloaded|Capture (it )?again/i).waitFor();
});

test('a page that is not armed cannot add to the list, even by claiming to be armed', async () => {
  const page = await browser.openArmed(server.url('/scene'));
  const claims = { body: html(canvas('scene', 7)), headers: { 'server-timing': 'framelens-armed;desc="%7B%7D"' } };
  const other = await browser.open(server.add('/claims', claims));
  await page.bringToFront();
  await other.reload();
  expect(
    await other.evaluate(`spector.startCapture(document.querySelector('canvas'), 100); frame(); typeof spector`),
  ).toBe('object');
  await other.evaluate('try { spector.stopCapture() } catch {}');
  expect(await other.evaluate('typeof chrome.runtime')).toBe('undefined');
  expect(await other.evaluate((url) => fetch(url).then(Boolean, () => false), browser.url('manifest.json'))).toBe(
    false,
  );
  await page.evaluate(captureByCode);
  expect(draws(await captureNumber(1))).toBe(2);
});
