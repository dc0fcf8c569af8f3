import type { Browser, Page } from 'playwright-core';
import { build } from 'vite';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { ownText } from '../../tooling/own-text.ts';
import { launch, newPage } from '../support/browser.ts';
import { repository, serve, type Route, type TestServer } from '../support/server.ts';

export const library = '/dist/library/framelens.iife.js';
export const scene = '/test/api/scene.js';

/** For `before`: makes waits of several seconds pass 20 times faster. */
export const hurry = `{ const native = setTimeout;
  setTimeout = (action, wait, ...rest) => native(action, wait >= 3000 ? wait / 20 : wait, ...rest); }`;

interface PageOptions {
  /** Script that runs before the library loads. */
  before?: string;
  script?: string;
  /** The text of an injected script, to load instead of the library. */
  injected?: string;
  headers?: Record<string, string>;
}

/** One browser and server for a test file, and small pages with `spector` and the helpers of scene.js. */
export function usePages(routes: Record<string, Route> = {}) {
  let browser: Browser;
  // A new tab costs a process, so tests take turns with the same few.
  const tabs: ReturnType<typeof newPage>[] = [];
  let inUse = 0;
  let count = 0;
  const pages = {
    server: undefined as unknown as TestServer,

    async open({ before = '', script = library, injected, headers }: PageOptions = {}) {
      const { page, errors } = await (tabs[inUse++] ??= newPage(browser));
      errors.length = 0;
      const id = count++;
      pages.server.add(`/before-${id}.js`, before);
      const scripts = [scene, `/before-${id}.js`, ...(injected ? ['/injected.js'] : [script, '/make.js'])];
      const body = `<!doctype html><body>${scripts.map((src) => `<script src="${src}"></script>`).join('')}`;
      if (injected) pages.server.add('/injected.js', injected);
      await page.goto(pages.server.add(`/page-${id}`, { body, headers }));
      return { page, errors };
    },

    /** Runs the body of an async function in a new page. Uncaught errors and console errors fail the test. */
    async run(body: string, options?: PageOptions) {
      const { page, errors } = await pages.open(options);
      const result = await evaluate(page, body);
      inUse--;
      if (errors.length > 0) throw new Error(errors.join('\n'));
      return result;
    },
  };

  beforeAll(async () => {
    [browser, pages.server] = await Promise.all([
      launch(),
      serve({ '/make.js': 'var spector = new SPECTOR.Spector();', ...routes }),
    ]);
  });
  afterEach(async () => {
    await Promise.all(tabs.map(async (tab) => (await tab).page.goto(pages.server.add('/blank', ''))));
    inUse = 0;
  });
  afterAll(() => Promise.all([browser.close(), pages.server.close()]));
  return pages;
}

export function evaluate(page: Page, body: string): Promise<unknown> {
  return page.evaluate(`(async () => { ${body} })()`);
}

/** One classic script made of an entry in this folder. */
export async function bundle(entry: string, sourcemap = false) {
  const [{ output }] = await build({
    root: repository,
    configFile: false,
    publicDir: false,
    logLevel: 'silent',
    plugins: [ownText()],
    define: { 'process.env.NODE_ENV': '"production"' },
    build: {
      write: false,
      sourcemap,
      lib: { entry: `${repository}/test/api/${entry}`, formats: ['iife'], name: 'entry', fileName: () => 'bundle.js' },
    },
  });
  return output[0] as { code: string; map: object };
}
