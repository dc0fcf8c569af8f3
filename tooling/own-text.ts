/** Lets an injected script read its own text, and so load itself into workers without carrying a second copy. */
import type { Plugin } from 'vite';
import { withPinnedGlobals } from './pin-globals.ts';

const name = '__framelensScript';

/** Apply it after minifying, which would drop the function's name. */
export function withOwnText(code: string): string {
  return code.startsWith(`(function ${name}(`) ? code : `(function ${name}(){${withPinnedGlobals(code)}})();\n`;
}

/** Wraps each chunk that holds injected/entry.ts. */
export function ownText(): Plugin {
  return {
    name: 'framelens:own-text',
    enforce: 'post',
    generateBundle(_options, bundle): void {
      for (const file of Object.values(bundle)) {
        if (file.type === 'chunk' && file.code.includes(name)) file.code = withOwnText(file.code);
      }
    },
  };
}
