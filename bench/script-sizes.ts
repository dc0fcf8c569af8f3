import { readFileSync, statSync } from 'node:fs';
import { byteSize } from '../cli/wording.ts';
import { inCheckout } from '../tooling/setup/run.ts';

/** The scripts that the Chrome extension puts into pages: when, which, and their size together. */
export function scriptSizes(): string[][] {
  const built = (file: string): string => inCheckout(`dist/chrome/${file}`);
  const manifest = JSON.parse(readFileSync(built('manifest.json'), 'utf8')) as { content_scripts: { js: string[] }[] };
  const scripts = {
    'Not armed': manifest.content_scripts.flatMap(({ js }) => js),
    Armed: ['framelens-armed.js', 'framelens-relay.js'],
  };
  return Object.entries(scripts).map(([when, files]) => [
    when,
    files.join(', '),
    byteSize(files.reduce((sum, file) => sum + statSync(built(file)).size, 0)),
  ]);
}
