import { fileURLToPath } from 'node:url';

/** A path under dist/. The same from the bundle, whose files all lie in dist/cli, and from this source file. */
export function built(path: string): string {
  const dist = import.meta.url.endsWith('.ts') ? '../dist/' : '../';
  return fileURLToPath(new URL(dist + path, import.meta.url));
}
