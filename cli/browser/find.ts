import { accessSync, constants, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join, resolve } from 'node:path';

export const howToInstallChromium =
  'Install Chromium ("sudo apt-get install chromium" on Debian, "npx playwright-core install chromium" anywhere), ' +
  'or set FRAMELENS_BROWSER to the path of Chromium, Chrome or Edge.';

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The first that can be run. A bare name is looked for on PATH. */
export function findProgram(...candidates: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const ending = process.platform === 'win32' ? '.exe' : '';
  return candidates
    .flatMap((name) => (/[\\/]/.test(name) ? resolve(name) : folders.map((folder) => join(folder, name + ending))))
    .find(isProgram);
}

function usualPlaces(macName: string, windowsPath: string): string[] {
  const { HOME = '', LOCALAPPDATA, PROGRAMFILES } = process.env;
  const windows = [LOCALAPPDATA, PROGRAMFILES, process.env['PROGRAMFILES(X86)']];
  return [
    ...['', HOME].map((home) => `${home}/Applications/${macName}.app/Contents/MacOS/${macName}`),
    ...windows.flatMap((folder) => (folder ? join(folder, windowsPath) : [])),
  ];
}

function playwrightsChromium(): string {
  // Loaded only when needed: it takes longer than most commands do.
  const { chromium } = createRequire(import.meta.url)('playwright-core') as typeof import('playwright-core');
  return chromium.executablePath();
}

/** Google's own Chrome ignores --load-extension. */
export function isBrandedChrome(path: string): boolean {
  return /google-chrome|Google Chrome\.app|google[\\/]chrome/i.test(path);
}

/** The browser named by FRAMELENS_BROWSER, or else an installed Chromium, or else Chrome or Edge. */
export function findChromium(): string | undefined {
  const setting = process.env.FRAMELENS_BROWSER;
  if (setting) {
    const found = findProgram(setting);
    if (found) return found;
    throw new Error(`FRAMELENS_BROWSER names ${setting}, but there is no such program. Correct it or unset it.`);
  }
  return (
    findProgram('chromium', 'chromium-browser', ...usualPlaces('Chromium', 'Chromium/Application/chrome.exe')) ??
    findProgram(
      playwrightsChromium(),
      'google-chrome',
      'google-chrome-stable',
      'chrome',
      ...usualPlaces('Google Chrome', 'Google/Chrome/Application/chrome.exe'),
      'microsoft-edge',
      ...usualPlaces('Microsoft Edge', 'Microsoft/Edge/Application/msedge.exe'),
    )
  );
}
