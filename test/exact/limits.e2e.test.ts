// The real limits on a recording, in a browser whose heap is capped. limits.browser.test.ts has the quick, lowered ones.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readCapture } from '../../capture/file/read.ts';
import { limits } from '../../capture/limits.ts';
import { evaluate, library, scene } from '../api/pages.ts';
import { launch, newPage } from '../support/browser.ts';
import { serve } from '../support/server.ts';

let browser, server;

beforeAll(async () => {
  const page = `<body><script src="${scene}"></script><script src="${library}"></script>`;
  [browser, server] = await Promise.all([
    launch({ args: ['--js-flags=--max-old-space-size=1280'] }),
    serve({ '/page': page }),
  ]);
});
afterAll(() => Promise.all([browser.close(), server.close()]));

const upload = 1 << 26;

test.for([
  ['4,000,000 commands', limits.commands + 1000, 'gl.hint(gl.GENERATE_MIPMAP_HINT, gl.NICEST)', limits.commands],
  ['2048 MiB of resource bytes', 40, 'gl.bufferSubData(gl.ARRAY_BUFFER, 0, data)', limits.resourceBytes / upload],
])(
  'a frame past the limit of %s is cut short there and saved, and the page draws on',
  { tags: 'slow', timeout: 300_000 },
  async ([limit, calls, call, kept]) => {
    const { page, errors } = await newPage(browser);
    await page.goto(server.url('/page'));
    const outcome = await evaluate(
      page,
      `const spector = new SPECTOR.Spector();
      const gl = newGl();
      const data = new Uint8Array(${upload});
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, data, gl.DYNAMIC_DRAW);
      requestAnimationFrame(() => {
        paint(gl, 1);
        for (let count = 0; count < ${calls}; count++) ${call};
        paint(gl, 2);
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, (pixel = new Uint8Array(4)));
      });
      const file = await SPECTOR.saveCapture(await spector.capture(gl));
      return { red: pixel[0], file: new Uint8Array(await file.arrayBuffer()).toBase64() };`,
    );
    await page.close();
    const { about, commands } = await readCapture(new Blob([Buffer.from(outcome.file, 'base64')]));
    expect([outcome.red, errors, about.cutShort]).toEqual([2, [], `The capture reached the limit of ${limit}.`]);
    expect(commands.length).toBeGreaterThanOrEqual(kept);
    expect(commands.length).toBeLessThanOrEqual(kept + 2);
  },
);
