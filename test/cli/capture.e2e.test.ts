import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { captureUrl, type CaptureOptions } from '../../cli/work/capture-page.ts';
import { openCaptureFile } from '../../cli/work/open-capture.ts';
import { summarise } from '../../analysis/summary.ts';
import { launch } from '../support/browser.ts';
import { scratchFolder } from '../support/cli.ts';
import { repository, serve, type Route } from '../support/server.ts';

const scratch = scratchFolder();
let server, browser;
let pages = 0;

beforeAll(async () => {
  [server, browser] = await Promise.all([serve({}, join(repository, 'test/cli/pages')), launch()]);
});
afterAll(() => Promise.all([server.close(), browser.close()]));

const canvas = '<script src="/squares.js"></script><canvas id="top" width="64" height="64"></canvas>';
const drawing = (script: string) =>
  `${canvas}<script>const canvas = document.querySelector('canvas'); ${script}</script>`;

async function capture(page: Route, options: CaptureOptions = {}, notices: string[] = []) {
  const file = scratch(`${++pages}.framelens`);
  const url = server.add(`/page${pages}.html`, page);
  const report = await captureUrl(browser, url, file, { wait: 0, notice: (text) => notices.push(text), ...options });
  const summary = summarise(await openCaptureFile(file));
  expect(report).toMatchObject({ commands: summary.commands, draws: summary.draws });
  return summary;
}

describe.concurrent('finds the frame', () => {
  const withFrame = (attributes = '') =>
    `${drawing('loop(squares(canvas, 1))')}<iframe ${attributes} src="${server.otherOrigin}/index.html?40"></iframe>`;

  test('in the busiest canvas, though that is in a sandboxed frame of another site', async () => {
    expect(await capture(withFrame('sandbox="allow-scripts"'))).toMatchObject({ draws: 40 });
  });

  test('in the canvas that a selector names', async () => {
    expect(await capture(withFrame(), { canvas: 'body > #top' })).toMatchObject({ draws: 1 });
  });

  test('in a worker, under a strict policy', async () => {
    server.add('/worker.js', `importScripts('squares.js'); onmessage = ({ data }) => loop(squares(data, 5));`);
    server.add(
      '/start.js',
      `const c = document.querySelector('canvas').transferControlToOffscreen(); new Worker('worker.js').postMessage(c, [c]);`,
    );
    const headers = { 'content-security-policy': "default-src 'self'" };
    expect(await capture({ body: `${canvas}<script src="start.js"></script>`, headers })).toMatchObject({ draws: 5 });
  });

  test('of a page that draws once as it loads', async () => {
    const notices = [];
    expect(await capture(drawing('squares(canvas, 3)()'), {}, notices)).toMatchObject({
      draws: 3,
      calls: { linkProgram: 1 },
    });
    expect(notices.join()).toContain('loaded again');
  });

  test('of a page that draws a few times and stops, with all that it drew', async () => {
    const script = `squares(document.createElement('canvas'), 1)(); squares(canvas, 0)(); setTimeout(() => squares(canvas, 4)(), 300);`;
    expect(await capture(drawing(script))).toMatchObject({ draws: 4, frames: 2 });
  });

  test('beside a frame that never loads', async () => {
    const lazy = '<div style="height: 99999px"></div><iframe loading="lazy" src="/index.html"></iframe>';
    expect(await capture(drawing('loop(squares(canvas, 1))') + lazy)).toMatchObject({ draws: 1 });
  });
});

describe.concurrent('obeys', () => {
  const two = drawing('loop(squares(canvas, 2))');

  test('a count of frames', async () => {
    expect(await capture(two, { frames: 3 })).toMatchObject({ frames: 3, draws: 6 });
  });

  test('a count of frames that the canvas never reaches, while another goes on', { tags: 'slow' }, async () => {
    const notices = [];
    const script = 'const draw = squares(canvas, 2); let left = 3; loop(() => left-- > 0 && draw());';
    const later = `setTimeout(() => loop(squares(document.createElement('canvas'), 1)), 3000);`;
    expect(await capture(drawing(script + later), { fromStart: true, frames: 500, timeout: 8 }, notices)).toMatchObject(
      {
        draws: 6,
      },
    );
    expect(notices.join()).toContain('ends early');
  });

  test('a count of commands', async () => {
    expect(await capture(two, { commands: 12 })).toMatchObject({ commands: 12 });
  });

  test('a request to start at the first call', async () => {
    expect(await capture(two, { fromStart: true })).toMatchObject({ draws: 2, calls: { compileShader: 2 } });
  });

  test('a condition and a window size', async () => {
    const script = `const draw = squares(canvas, 1);
      loop(() => (draw(), window.game && draw()));
      setTimeout(() => { canvas.width = innerWidth; window.game = { ready: true }; }, 800);`;
    const summary = await capture(drawing(script), { waitFor: 'game.ready', size: { width: 321, height: 200 } });
    expect(summary).toMatchObject({ draws: 2, canvas: { width: 321 } });
  });
});

describe.concurrent('says why there is no capture', () => {
  test('with no WebGL, and passes on what the page threw', async () => {
    const notices = [];
    await expect(capture('<script>startEngine()</script>', { timeout: 6 }, notices)).rejects.toThrow(
      'no WebGL context',
    );
    expect(notices.join()).toContain('startEngine is not defined');
  });

  test.each([
    ['nothing draws', drawing('squares(canvas, 1)'), {}, 'drew nothing'],
    [
      'no canvas matches',
      drawing('loop(squares(canvas, 1))'),
      { canvas: '#other' },
      'matches #other. The page has #top',
    ],
    ['the selector is none', drawing('loop(squares(canvas, 1))'), { canvas: '##' }, 'not a CSS selector'],
    ['the server refuses', (_, response) => response.writeHead(500).end('no'), {}, 'status 500'],
  ])('when %s', async (_, page, options, message) => {
    await expect(capture(page, { ...options, timeout: 6 })).rejects.toThrow(message);
  });
});

test('a page that hangs is given up, and the earlier file is kept', async () => {
  writeFileSync(scratch('kept.framelens'), 'earlier');
  const url = server.add('/hangs.html', '<script>for (;;);</script>');
  await expect(captureUrl(browser, url, scratch('kept.framelens'), { timeout: 2 })).rejects.toThrow('does not answer');
  expect(readFileSync(scratch('kept.framelens'), 'utf8')).toBe('earlier');
});
