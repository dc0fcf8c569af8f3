// Builds every folder under sample-scenes/ that has an index.html, and the page that lists them.
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build as viteBuild } from 'vite';

const source = fileURLToPath(new URL('../../sample-scenes', import.meta.url));
const output = fileURLToPath(new URL('../../dist/samples', import.meta.url));

export async function build(): Promise<void> {
  const files = await readdir(source, { recursive: true });
  const samples = files.filter((file) => basename(file) === 'index.html' && dirname(file) !== '.').map(dirname);
  await rm(output, { recursive: true, force: true });
  await mkdir(output, { recursive: true });
  for (const sample of samples) await buildPage(join(source, sample), join(output, sample));
  await writeIndex(samples.sort());
}

/** One build for each page, so that its folder holds all that it needs and can be served alone. */
export async function buildPage(root: string, outDir: string): Promise<void> {
  await viteBuild({
    configFile: false,
    logLevel: 'warn',
    root,
    base: './',
    build: {
      outDir,
      emptyOutDir: false,
      // The call stacks in a capture should be worth reading.
      minify: false,
      modulePreload: false,
      reportCompressedSize: false,
      chunkSizeWarningLimit: Infinity,
    },
  });
}

async function writeIndex(samples: string[]): Promise<void> {
  const cards = await Promise.all(samples.map(card));
  const template = await readFile(join(source, 'index.html'), 'utf8');
  const style = await readFile(join(source, 'shared/page.css'), 'utf8');
  const page = template
    .replace('<!-- style -->', `<style>${style}</style>`)
    .replace('<!-- samples -->', cards.join(''));
  await writeFile(join(output, 'index.html'), page);
}

async function card(sample: string): Promise<string> {
  const html = await readFile(join(source, sample, 'index.html'), 'utf8');
  const title = /<title>([^<]*)/.exec(html)?.[1] ?? sample;
  const description = /name="description"\s+content="([^"]*)"/.exec(html)?.[1] ?? '';
  const address = sample.replaceAll(sep, '/');
  return `<li><a href="./${address}/index.html"><strong>${title}</strong><span>${description}</span></a></li>\n`;
}
