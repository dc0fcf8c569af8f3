import type { Browser, Page } from 'playwright-core';
import { messageOf } from '../../capture/wording.ts';
import type { Reporter } from '../reporter.ts';
import { findChromium, howToInstallChromium } from './find.ts';
import { driverFlags, quietFlags, unwatchedFlags, type Driver } from './flags.ts';

export interface BrowserOptions extends Reporter {
  /** The default is SwiftShader, which draws the same on every machine. */
  driver?: Driver;
  /** Composites pages as a user's browser does, for measuring them. */
  showsPages?: boolean;
}

/** Playwright's message without its name for the call, its log and the page's stack. */
export function browserMessage(error: unknown): string {
  return messageOf(error)
    .replace(/^\w+\.\w+: (\w*Error: )?/, '')
    .replace(/\n(\s+at |Call log:|Browser logs:)[^]*/, '');
}

export async function launchBrowser({
  driver = 'swiftshader',
  showsPages = false,
  progress,
  notice,
}: BrowserOptions = {}): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(`No browser was found. ${howToInstallChromium}`);
  progress?.('Starting the browser');
  const { chromium } = await import('playwright-core');
  const launch = (chromiumSandbox: boolean): Promise<Browser> =>
    chromium.launch({
      executablePath,
      args: [...quietFlags, ...driverFlags[driver], ...(showsPages ? [] : unwatchedFlags(driver))],
      chromiumSandbox,
      // Playwright would close the browser on these and leave the process running.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
  // Pages and captures are untrusted, so the sandbox is on wherever Chromium can have one, which is never as root.
  return launch(process.getuid?.() !== 0)
    .catch((error: unknown) => {
      if (!/No usable sandbox|sandboxing failed|SUID sandbox|new namespace/i.test(messageOf(error))) throw error;
      notice?.("This system does not allow Chromium's sandbox, so the browser runs without it.");
      return launch(false);
    })
    .catch((error: unknown) => {
      const cause = /error while loading shared libraries: [^:]+/.exec(messageOf(error))?.[0] ?? browserMessage(error);
      throw new Error(`${executablePath} did not start: ${cause.split('\n')[0]}. ${howToInstallChromium}`);
    });
}

export async function withBrowser<T>(options: BrowserOptions, work: (browser: Browser) => Promise<T>): Promise<T> {
  const browser = await launchBrowser(options);
  try {
    return await work(browser);
  } finally {
    await browser.close();
  }
}

/** Goes to the address, without waiting for the page to load. `timeout` is in milliseconds, and 0 is none. */
export async function openAddress(page: Page, url: string, timeout: number): Promise<void> {
  try {
    const response = await page.goto(url, { waitUntil: 'commit', timeout });
    if (response && response.status() >= 400) throw new Error(`the server answered with status ${response.status()}`);
  } catch (error) {
    throw new Error(`Cannot open ${url}: ${browserMessage(error).replace(/ at http.*|\.$/, '')}.`, { cause: error });
  }
}
