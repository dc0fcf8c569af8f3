// Reading a capture and writing its file can take many seconds, so both show how far they are and can be cancelled.
import { beforeAll, expect, test } from 'vitest';
import { bundle, evaluate, scene, usePages } from './pages.ts';

const pages = usePages();
let injected: string;

beforeAll(async () => void (injected = (await bundle('armed.ts')).code));

/** A page whose frames use 32 MB of noise, which takes many tasks to read and to write. */
const heavyScene = `gl = newGl(globalThis.document ? undefined : new OffscreenCanvas(8, 8));
  const noise = Uint32Array.from({ length: 1 << 20 }, () => Math.random() * 2 ** 32 & 0x1f1f1f1f);
  const textures = Array.from({ length: 8 }, (_, index) => {
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    noise[0] = index;
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1024, 1024, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(noise.buffer));
    return texture;
  });
  loop(() => { if (!globalThis.light) textures.forEach((texture) => gl.bindTexture(gl.TEXTURE_2D, texture)); paint(gl, 1); });`;

test.each(['finishing', 'saving'])('a shell sees progress while %s, and cancels it', async (phase) => {
  const body = `${heavyScene}
    const files = [];
    const shell = sendFiles(control, (file) => files.push(file));
    shell.capture({});
    const seen = [];
    while (!(seen.at(-1) > 0)) {
      await new Promise((resolve) => setTimeout(resolve));
      const { capturing, progress } = shell.status();
      if (capturing === '${phase}') seen.push(progress);
    }
    shell.cancel();
    while (shell.status().capturing !== 'no') await displayFrames(1);
    const cancelled = { files: files.length, notices: shell.status().notices, isPartway: seen.at(-1) < 1 };
    light = true;
    shell.capture({});
    while (files.length === 0) await displayFrames(1);
    return { ...cancelled, nextIsLight: files[0].size < 5e6, error: gl.getError() };`;
  expect(await pages.run(body, { injected })).toEqual({
    files: 0,
    notices: [],
    isPartway: true,
    nextIsLight: true,
    error: 0,
  });
});

test("a worker's reading shows its progress in the page, and is cancelled from there", async () => {
  pages.server.add('/heavy.js', `importScripts('${scene}'); ${heavyScene}`);
  const body = `new Worker('/heavy.js');
    await until(() => control.status().canvases.length > 0);
    const first = control.capture().catch(({ name }) => name);
    await until(() => control.status().progress > 0);
    const { capturing } = control.status();
    control.cancel();
    return [capturing, await first, (await control.capture()).gaps];`;
  expect(await pages.run(body, { injected })).toEqual(['finishing', 'AbortError', []]);
});

test('a signal cancels a capture that is being read, and what listeners were given stays usable', async () => {
  const body = `${heavyScene}
    const stop = new AbortController();
    const errors = [];
    let given;
    spector.onError.add((error) => errors.push(error));
    spector.onCapture.add((capture) => { given = capture; stop.abort('enough'); });
    const reason = await spector.capture(gl.canvas, { signal: stop.signal }).catch((reason) => reason);
    return [reason, JSON.parse(JSON.stringify(given)).commands.length, errors, await SPECTOR.saveCapture(given).catch(String)];`;
  expect(await pages.run(body)).toEqual(['enough', 10, [], 'AbortError: The capture was cancelled.']);
});

test('the menu shows the progress of the reading, with a Cancel that opens nothing', async () => {
  const { page, errors } = await pages.open();
  await evaluate(page, `${heavyScene} spector.getCaptureUI();`);
  await page.getByRole('button', { name: 'Capture', exact: true }).waitFor();
  // Messages pace the reading, so holding them keeps it from ending before it is seen.
  await evaluate(
    page,
    `const { postMessage } = MessagePort.prototype;
    const held = [];
    MessagePort.prototype.postMessage = function (...args) { held.push(() => postMessage.apply(this, args)); };
    release = () => { MessagePort.prototype.postMessage = postMessage; held.forEach((send) => send()); };`,
  );
  await page.getByRole('button', { name: 'Capture', exact: true }).click();
  await page.getByRole('progressbar', { name: 'Collecting textures and buffers' }).waitFor();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await page.evaluate('release()');
  await page.getByRole('progressbar').waitFor({ state: 'detached' });
  expect([await page.getByRole('alert').count(), await page.getByRole('tree').count(), errors]).toEqual([0, 0, []]);
});
