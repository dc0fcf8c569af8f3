import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { evaluate, scene, usePages } from '../api/pages.ts';

const imports = {
  vue: '/node_modules/vue/dist/vue.runtime.esm-browser.prod.js',
  framelens: '/dist/library/framelens.js',
  'framelens/vue': '/dist/library/framelens.vue.js',
};

const setUp = `
  const { createApp, h, nextTick, reactive } = await import('vue');
  const lens = await import('framelens/vue');
  /** Mounts a provider around a component that uses every composable. */
  window.mount = (props = {}) => {
    const seen = { slots: [], events: [] };
    const Child = { setup() {
      Object.assign(seen, { state: lens.useSpector(), stats: lens.useFrameStats(), ...lens.useCapture(() => window.gl) });
      lens.useSpectorEvent('*', ({ name }) => seen.events.push(name));
      return () => h('p');
    } };
    seen.settled = new Promise((resolve) => {
      seen.app = createApp(() => h(lens.SpectorProvider, { ...props, onReady: resolve, onError: resolve },
        ({ loading, error }) => (seen.slots.push(error ? 'error' : loading), h(Child))));
    });
    seen.app.mount(document.createElement('div'));
    return seen;
  };
  Object.assign(window, { nextTick, reactive, gl: newGl() });`;

const pages = usePages({
  '/vue': `<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script><body><script src="${scene}"></script>`,
});

async function open() {
  const { page, errors } = await pages.open();
  await page.goto(pages.server.url('/vue'));
  await evaluate(page, setUp);
  return { page, errors };
}

/** As the browser's DevTools see them. */
async function listeners(page: Page) {
  const session = await page.context().newCDPSession(page);
  const found: string[] = [];
  for (const expression of ['window', 'document', 'performance', 'gl.canvas']) {
    const { result } = await session.send('Runtime.evaluate', { expression });
    const { listeners } = await session.send('DOMDebugger.getEventListeners', { objectId: result.objectId! });
    found.push(...listeners.map(({ type }) => `${expression} ${type}`));
  }
  await session.detach();
  return found;
}

test('composables called before the Spector is ready wait for it', async () => {
  const { page, errors } = await open();
  const body = `const seen = mount();
    const early = [seen.state.spector.value, seen.stats.fps.value];
    requestAnimationFrame(function draw() { gl.clear(gl.COLOR_BUFFER_BIT); requestAnimationFrame(draw); });
    const capture = await seen.capture();
    return [early, capture.commands.map(({ name }) => name), seen.latest.value === capture, seen.capturing.value,
      (await seen.settled) === window.spector, seen.slots, seen.events.includes('capture:end')];`;
  expect(await evaluate(page, body)).toEqual([[undefined, 0], ['clear'], true, false, true, [true, false], true]);

  const failing = `const seen = mount({ options: { globalName: 7 } });
    const capture = await seen.capture();
    await nextTick();
    return [(await seen.settled).message, seen.slots, capture, seen.error.value === seen.state.error.value];`;
  expect(await evaluate(page, failing)).toEqual([
    expect.stringContaining('globalName'),
    [true, 'error'],
    undefined,
    true,
  ]);
  expect(errors).toEqual([]);
});

test('a hundred mounts leave no listener, hook or timer, and a Spector that was given lives on', async () => {
  const { page, errors } = await open();
  await evaluate(
    page,
    `await import('framelens');
    // Vue sets a global of its own when it is first used.
    (await import('vue')).createApp({});
    window.waiting = new Set();
    for (const [start, stop] of [['setInterval', 'clearInterval'], ['setTimeout', 'clearTimeout'], ['requestAnimationFrame', 'cancelAnimationFrame']]) {
      const [begin, end] = [window[start], window[stop]];
      window[start] = (action, ...rest) => {
        const id = begin((...args) => (start === 'setInterval' || waiting.delete(start + id), action(...args)), ...rest);
        waiting.add(start + id);
        return id;
      };
      window[stop] = (id) => (waiting.delete(start + id), end(id));
    }
    const owners = { window, performance, Date, ...Object.fromEntries(Object.getOwnPropertyNames(window)
      .filter((name) => /^(WebGL|HTML|Offscreen|Worker|XR|Node$|Element$|Document$|Object$)/.test(name))
      .map((name) => [name, window[name].prototype])) };
    const snapshot = () => new Map(Object.entries(owners).flatMap(([name, owner]) => Reflect.ownKeys(owner).map((key) => {
      const { value, get, set } = Object.getOwnPropertyDescriptor(owner, key);
      return [name + '.' + String(key), set ?? get ?? value];
    })));
    window.changed = () => [...snapshot()].filter(([key, value]) => !Object.is(native.get(key), value)).map(([key]) => key);
    const native = snapshot();`,
  );
  const before = await listeners(page);
  const cycles = (props: string) => `let hooked = 0;
    for (let count = 0; count < 100; count++) {
      const seen = mount(${props});
      // Some go before they are ready, and some in the middle of a capture.
      if (count % 10 > 0) await seen.settled;
      const capture = count % 5 === 0 && seen.capture();
      gl.flush();
      if (count === 1) hooked = changed().length;
      await nextTick();
      seen.app.unmount();
      await capture;
      const heard = seen.events.length;
      gl.flush();
      if (seen.events.length > heard) throw new Error('A handler outlived its component.');
    }
    return hooked;`;
  expect(await evaluate(page, cycles(''))).toBeGreaterThan(100);
  expect(await evaluate(page, 'return changed()')).toEqual([]);
  expect(await listeners(page)).toEqual(before);
  await expect.poll(() => evaluate(page, 'return [...waiting]'), { timeout: 30_000 }).toEqual([]);

  await evaluate(page, "window.own = new (await import('framelens')).Spector(); gl.flush();");
  const withOwn = await listeners(page);
  await evaluate(page, cycles('{ spector: reactive(own) }'));
  expect(await listeners(page)).toEqual(withOwn);
  expect(await evaluate(page, 'own.startCapture(gl, 5); gl.flush(); return own.stopCapture().commands.length')).toBe(1);
  expect(errors).toEqual([]);
});
