import { readdirSync, statSync } from 'node:fs';
import { byteSize } from '../cli/wording.ts';
import { inCheckout } from '../tooling/setup/run.ts';

/** The scripts that the Chrome extension puts into pages, which are its classic ones. */
export function scriptSizes(): string[][] {
  const files = readdirSync(inCheckout('dist/chrome'), { recursive: true, encoding: 'utf8' });
  return files
    .filter((file) => /iife.*\.js$/.test(file))
    .map((file) => [file, byteSize(statSync(inCheckout(`dist/chrome/${file}`)).size)]);
}
