import { messageOf } from '../../capture/wording.ts';
import { findChromium, howToInstallChromium } from '../../cli/browser/find.ts';
import { aptInstall, canUseApt } from './apt.ts';
import { fail, inCheckout, run } from './run.ts';

export function installedChromium(): string | undefined {
  try {
    return findChromium();
  } catch (error) {
    return fail(messageOf(error));
  }
}

export function downloadChromium(): boolean {
  console.error("Downloading Playwright's Chromium");
  const playwright = (...args: string[]): boolean =>
    run(process.execPath, [inCheckout('node_modules/playwright-core/cli.js'), ...args]);
  return playwright('install', '--no-shell', 'chromium') && (!canUseApt() || playwright('install-deps', 'chromium'));
}

/** The path of a Chromium, installed now if there was none. */
export function ensureChromium(): string {
  if (!installedChromium() && !downloadChromium() && canUseApt()) aptInstall(['chromium']);
  return installedChromium() ?? fail(`No browser was found, and none could be installed. ${howToInstallChromium}`);
}
