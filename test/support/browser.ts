import { chromium, type Browser, type BrowserContext, type Page } from 'playwright-core';
import { findChromium } from '../../cli/browser/find.ts';
import { driverFlags, quietFlags, unwatchedFlags } from '../../cli/browser/flags.ts';

interface Options {
  driver?: keyof typeof driverFlags;
  args?: string[];
}

/** Leads to loopback, but is not a secure context. */
export const insecureHost = 'insecure.test';

/** No other name resolves. spectorjs's UI, for one, asks for a web font. */
export const loopbackOnly = `--host-resolver-rules=MAP ${insecureHost} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost`;

/** For `chromium.launch` and `chromium.launchPersistentContext`. */
export function launchOptions({ driver = 'swiftshader', args = [] }: Options = {}) {
  return {
    executablePath: findChromium(),
    headless: true,
    args: [...quietFlags, loopbackOnly, ...driverFlags[driver], ...unwatchedFlags(driver), ...args],
  };
}

export function launch(options?: Options): Promise<Browser> {
  return chromium.launch(launchOptions(options));
}

/** A new page, with a list that gathers its uncaught exceptions and console errors. */
export async function newPage(browser: Browser | BrowserContext): Promise<{ page: Page; errors: string[] }> {
  const page = await browser.newPage();
  const errors: string[] = [];
  page.setDefaultTimeout(90_000);
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return { page, errors };
}

/** Waits until a sample scene has everything loaded and has drawn that many frames since. */
export async function sampleHasRun(page: Page, frames = 3): Promise<void> {
  await page.waitForFunction((count) => Number(document.documentElement.dataset.frames) >= count, frames);
}
