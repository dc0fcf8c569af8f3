import { chmod } from 'node:fs/promises';
import { build as viteBuild } from 'vite';
import manifest from '../../package.json' with { type: 'json' };
import { ownText } from '../own-text.ts';
import { inCheckout } from '../setup/run.ts';

const shared = { configFile: false, logLevel: 'warn', root: inCheckout(''), publicDir: false } as const;

/** Scripts that the command line runs in its browser. */
const inBrowser = ['capture-agent', 'replay-page', 'validate-agent', 'scene-page'];

/** The validation agent gives the page a virtual clock, and must keep the real one for itself. */
const realTime = Object.fromEntries(
  ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance', 'Date'].map(
    (name): [string, [string, string]] => [name, [inCheckout('cli/in-browser/repeatable/real-time.ts'), name]],
  ),
);

export async function build(): Promise<void> {
  await viteBuild({
    ...shared,
    ssr: { noExternal: true, external: Object.keys(manifest.dependencies) },
    build: {
      ssr: 'cli/framelens.ts',
      outDir: 'dist/cli',
      target: 'node20',
      license: { fileName: 'THIRD-PARTY-LICENSES.md' },
      // Flat, because cli/built.ts finds the rest of dist/ from whichever chunk it lands in.
      rolldownOptions: { output: { chunkFileNames: '[name]-[hash].js' } },
    },
  });
  await chmod(inCheckout(manifest.bin.framelens), 0o755);
  for (const name of inBrowser) {
    await viteBuild({
      ...shared,
      plugins: [ownText()],
      build: {
        outDir: 'dist/cli/in-browser',
        emptyOutDir: false,
        reportCompressedSize: false,
        lib: { entry: `cli/in-browser/${name}.ts`, formats: ['iife'], name: 'framelens', fileName: () => `${name}.js` },
        rolldownOptions: { transform: { inject: name === 'validate-agent' ? realTime : {} } },
      },
    });
  }
}
