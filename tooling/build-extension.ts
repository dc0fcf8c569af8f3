import { fileURLToPath } from 'node:url';
import { build } from 'vite';

export async function buildExtension(browser: 'chrome' | 'firefox'): Promise<void> {
  await build({ configFile: fileURLToPath(new URL('../vite.config.ts', import.meta.url)), mode: browser });
}
