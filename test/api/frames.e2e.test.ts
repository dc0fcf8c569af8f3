import { describe, expect, test } from 'vitest';
import { hidesGlobals } from '../support/hidden-globals.ts';
import { hurry, scene, usePages } from './pages.ts';

const pages = usePages({
  '/inner': `<body><script src="${scene}"></script><script>
    gl = newGl(); gl.useProgram(newProgram(gl));
    wasHooked = parent.spector.getAvailableContexts().some(({ context }) => context === gl);
    loop(() => { paint(gl, 1); gl.drawArrays(gl.POINTS, 0, 1); }); loop(() => paint(gl, 2));</script>`,
});

const threeLoops = (request = 'undefined') =>
  `gl = newGl(); for (const tag of [1, 2, 3]) loop(() => paint(gl, tag), ${request});`;
const captureTags = 'await displayFrames(2); return tagsOf(await spector.capture(gl.canvas));';

describe('all animation-frame callbacks of a frame are one frame', () => {
  test('in a plain loop', async () => {
    expect(await pages.run(threeLoops() + captureTags)).toEqual([1, 2, 3]);
  });

  test('when the page cached requestAnimationFrame and was running before we loaded', async () => {
    const before = threeLoops('nativeFrame');
    const atOnce = `spector.dispose(); await displayFrames(1); return tagsOf(await new SPECTOR.Spector().capture(gl.canvas));`;
    expect(await pages.run(captureTags, { before })).toEqual([1, 2, 3]);
    expect(await pages.run(atOnce, { before })).toEqual([1, 2, 3]);
  });

  test("when the page's globals hide the browser's", async () => {
    const before = `function Animation() {} var length = 3, origin = [0, 0]; ${threeLoops('nativeFrame')}`;
    expect(await pages.run(captureTags, { before })).toEqual([1, 2, 3]);
  });

  test('when only some callbacks go through our wrapper', async () => {
    const loops = `gl = newGl(); loop(() => paint(gl, 1), nativeFrame); loop(() => paint(gl, 2));
      loop(() => paint(gl, 3), nativeFrame);`;
    expect(await pages.run(loops + captureTags)).toEqual([1, 2, 3]);
  });

  test('when the capture is asked for in the middle of a frame', async () => {
    const body = `gl = newGl(); let frame = 0;
      loop(() => { paint(gl, ++frame); if (frame === 3) spector.captureNextFrame(gl); paint(gl, frame); });
      return tagsOf(await next(spector.onCapture));`;
    expect(await pages.run(body)).toEqual([4, 4]);
  });

  test('and the rest of that frame serves when no other follows', async () => {
    const body = `gl = newGl();
      requestAnimationFrame(() => { spector.captureNextFrame(gl); paint(gl, 7); });
      return tagsOf(await next(spector.onCapture));`;
    expect(await pages.run(body)).toEqual([7]);
  });
});

describe('anywhere else, a frame is one callback with its microtasks', () => {
  const draw = 'gl = newGl(); const draw = async () => { paint(gl, 1); await null; await null; paint(gl, 2); };';
  test.each([
    ['setInterval', 'setInterval(draw, 1);'],
    ['setTimeout', 'loop(draw, (next) => setTimeout(next));'],
    [
      'messages',
      'const { port1, port2 } = new MessageChannel(); port1.onmessage = () => { setTimeout(() => port2.postMessage(0)); draw(); }; port2.postMessage(0);',
    ],
    ['posted tasks', 'loop(draw, (next) => scheduler.postTask(next, { delay: 1 }));'],
    ['an async loop', '(async () => { for (;;) await new Promise((wake) => setTimeout(wake)).then(draw); })();'],
    ['idle callbacks', 'loop(draw, (next) => requestIdleCallback(next, { timeout: 20 }));'],
  ])('%s', async (_name, drive) => {
    expect(await pages.run(draw + drive + captureTags)).toEqual([1, 2]);
  });

  test('the very task that asked', async () => {
    const body = 'gl = newGl(); const capture = spector.capture(gl); paint(gl, 5); return tagsOf(await capture);';
    expect(await pages.run(body)).toEqual([5]);
  });

  test('a page that draws on input waits, says so, and can be cancelled', async () => {
    const { page } = await pages.open({ before: hurry });
    const hint = page.waitForEvent('console', (message) => message.text().includes('waiting for the page to draw'));
    await page.evaluate(`gl = newGl(); onclick = () => paint(gl, 9);
      first = spector.capture(gl).catch((error) => error.name); 0`);
    await hint;
    expect(await page.evaluate('spector.stopCapture()')).toBeUndefined();
    expect(await page.evaluate('first')).toBe('AbortError');
    await page.evaluate('second = spector.capture(gl).then(tagsOf); 0');
    await page.mouse.click(100, 100);
    expect(await page.evaluate('second')).toEqual([9]);
  });
});

test('a page that later names its own globals Map, URL and Event is captured, saved and opened', async () => {
  const body = `await new Promise((onload) => document.head.append(Object.assign(document.createElement('script'),
      { src: '${pages.server.add('/hides.js', hidesGlobals)}', onload })));
    ${threeLoops()} await displayFrames(2);
    return tagsOf(await SPECTOR.openCapture(await SPECTOR.saveCapture(await spector.capture(gl)))).join();`;
  expect(await pages.run(body)).toBe('1,2,3');
});

test('frames that draw nothing are skipped', async () => {
  const body = `gl = newGl(); let frame = 0; loop(() => (++frame % 5 ? gl.flush() : paint(gl, 1)));
    return namesOf(await spector.capture(gl));`;
  expect(await pages.run(body)).toEqual(['clearColor', 'clear']);
});

test.each(['undefined', 'nativeFrame', '(next) => setTimeout(next)'])('several frames, by %s', async (request) => {
  const body = `gl = newGl(); let frame = 0;
    const capture = spector.capture(gl, { frames: 3 });
    loop(() => ++frame % 2 && paint(gl, frame), ${request});
    return tagsOf(await capture);`;
  expect(await pages.run(body)).toEqual([1, 3, 5]);
});

test('there is no cap at 10,000 commands', async () => {
  const body = `gl = newGl(); const capture = spector.capture(gl);
    for (let call = 0; call < 12000; call++) gl.lineWidth(1);
    paint(gl, 1);
    return (await capture).commands.length;`;
  expect(await pages.run(body)).toBe(12002);
});

test('a WebXR frame holds all the callbacks of the session', async () => {
  const body = `await import('/node_modules/iwer/build/iwer.module.js').then(({ XRDevice, metaQuest3 }) =>
      new XRDevice(metaQuest3).installRuntime({ forceInstall: true }));
    const other = newGl(); loop(() => paint(other, 99));
    gl = newGl(); await gl.makeXRCompatible();
    const session = await navigator.xr.requestSession('immersive-vr');
    session.updateRenderState({ baseLayer: new XRWebGLLayer(session, gl) });
    for (const tag of [1, 2]) loop(() => paint(gl, tag), (next) => session.requestAnimationFrame(next));
    await displayFrames(3);
    spector.captureXRContext();
    return tagsOf(await next(spector.onCapture));`;
  // The emulator first clears to black, and then puts the page's last colour back.
  expect(await pages.run(body)).toEqual([0, 2, 1, 2]);
});

describe('the canvas may be', () => {
  test.each([
    [
      'in a closed shadow root',
      `document.body.attachShadow({ mode: 'closed' }).appendChild(document.createElement('canvas'))`,
    ],
    ['outside the document', `document.createElement('canvas')`],
    ['an OffscreenCanvas', 'new OffscreenCanvas(8, 8)'],
  ])('%s', async (_name, canvas) => {
    expect(await pages.run(`gl = newGl(${canvas}); loop(() => paint(gl, 4)); ${captureTags}`)).toEqual([4]);
  });

  test('an element that handed control to an OffscreenCanvas in the page', async () => {
    const body = `const canvas = document.createElement('canvas'); gl = newGl(canvas.transferControlToOffscreen());
      loop(() => paint(gl, 4)); return tagsOf(await spector.capture(canvas));`;
    expect(await pages.run(body)).toEqual([4]);
  });

  test('without a context yet', async () => {
    const body = `const canvas = document.createElement('canvas'); const capture = spector.capture(canvas);
      await displayFrames(2); paint(newGl(canvas, 'webgl'), 6); return tagsOf(await capture);`;
    expect(await pages.run(body)).toEqual([6]);
  });

  test('in an iframe inside a shadow root', async () => {
    const body = `const iframe = Object.assign(document.createElement('iframe'), { srcdoc: '<body><script src="${scene}"></script>' });
      document.body.attachShadow({ mode: 'closed' }).append(iframe);
      await new Promise((resolve) => (iframe.onload = resolve));
      iframe.contentWindow.eval('gl = newGl(); loop(() => paint(gl, 7))');
      return tagsOf(await spector.capture(iframe.contentDocument.querySelector('canvas')));`;
    expect(await pages.run(body)).toEqual([7]);
  });

  test('in an iframe, whose set-up is seen in time for replay', async () => {
    const body = `const iframe = document.body.appendChild(Object.assign(document.createElement('iframe'), { src: '/inner' }));
      await new Promise((resolve) => (iframe.onload = resolve));
      const { commands } = await spector.capture(iframe.contentWindow.gl);
      return [iframe.contentWindow.wasHooked, commands[2].DrawCall.shaders[1].source];`;
    expect(await pages.run(body)).toEqual([true, expect.stringContaining('gl_FragColor')]);
  });

  test('in an iframe, also after it navigates', async () => {
    const body = `const iframe = Object.assign(document.createElement('iframe'), { src: '/inner' });
      document.body.append(iframe);
      const results = [];
      for (const visit of [1, 2]) {
        await new Promise((resolve) => (iframe.onload = resolve));
        const capture = await spector.capture(iframe.contentWindow.gl.canvas);
        results.push(tagsOf(capture));
        iframe.src = '/inner?again';
      }
      return results;`;
    expect(await pages.run(body)).toEqual([
      [1, 2],
      [1, 2],
    ]);
  });
});

test('a context made before the library is found through its canvas, and gives state and a picture', async () => {
  const body = `spector.startCapture(gl.canvas, 100); paint(gl, 4); gl.drawArrays(gl.POINTS, 0, 1);
    const capture = spector.stopCapture(); const { DrawCall, VisualState } = capture.commands[2];
    return [tagsOf(capture), DrawCall.shaders[1].source, VisualState.Attachments[0].src];`;
  expect(await pages.run(body, { before: 'gl = newGl(); gl.useProgram(newProgram(gl));' })).toEqual([
    [4],
    expect.stringContaining('gl_FragColor'),
    expect.stringMatching(/^data:image/),
  ]);
});

test('a lost context ends the capture with what it has, and capturing works after the restore', async () => {
  const body = `gl = newGl(); const lose = gl.getExtension('WEBGL_lose_context');
    const event = (name) => new Promise((resolve) => gl.canvas.addEventListener(name, resolve));
    gl.canvas.addEventListener('webglcontextlost', (lost) => lost.preventDefault());
    const lost = event('webglcontextlost');
    const first = spector.capture(gl, { frames: 5 });
    paint(gl, 1); lose.loseContext();
    await lost; await displayFrames(1);
    const refusal = await first.then(() => spector.capture(gl)).catch((error) => error.message);
    lose.restoreContext(); await event('webglcontextrestored');
    const second = spector.capture(gl); paint(gl, 2);
    return [tagsOf(await first), refusal, tagsOf(await second)];`;
  expect(await pages.run(body)).toEqual([[1], expect.stringContaining('context is lost'), [2]]);
});
