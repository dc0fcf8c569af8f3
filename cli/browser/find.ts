import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The Chromium named by FRAMELENS_BROWSER, or else the first on PATH. */
export function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = ['chromium', 'chromium-browser'].flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.FRAMELENS_BROWSER ?? candidates.find((path) => existsSync(path));
}
