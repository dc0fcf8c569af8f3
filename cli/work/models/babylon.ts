/** The user's own Babylon.js, served to the scene page. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { built } from '../../built.ts';
import { writeAtomically } from '../../files.ts';

type Esbuild = typeof import('esbuild');

/** Whatever of these is installed joins the BABYLON global, as in the playground. */
const parts = ['core', 'loaders', 'materials', 'procedural-textures', 'post-processes', 'serializers', 'gui'];

export interface Babylon {
  /** The folder of each installed @babylonjs package. */
  packages: Map<string, string>;
  /** A module that defines the BABYLON global and exports the same. */
  module: string;
  isBundled: boolean;
  esbuild?: Esbuild;
}

function findFrom(folders: string[], name: string): string | undefined {
  const places = folders.flatMap((folder) => createRequire(join(resolve(folder), 'any.js')).resolve.paths(name) ?? []);
  return places.map((place) => join(place, name)).find((place) => existsSync(join(place, 'package.json')));
}

function entryModule(packages: Map<string, string>, addressOf: (part: string) => string): string {
  const used = parts.filter((part) => packages.has(part));
  const imports = used.map((part, index) => {
    const address = JSON.stringify(addressOf(part));
    return `import * as part${index} from ${address}; export * from ${address};`;
  });
  const members = used.map((part, index) => (part === 'gui' ? `GUI: part${index}` : `...part${index}`));
  return `${imports.join('\n')}\nglobalThis.BABYLON = { Debug: part0, ${members.join(', ')} };\n`;
}

/** Babylon.js is thousands of modules. As one file it loads many times faster, so that is made once and kept. */
async function bundle(packages: Map<string, string>, esbuild: Esbuild): Promise<string> {
  const versions = [...packages.values()].map((folder) => readFileSync(join(folder, 'package.json'), 'utf8'));
  const contents = entryModule(packages, (part) => join(packages.get(part)!, 'index.js'));
  const key = createHash('sha256')
    .update([contents, ...versions].join())
    .digest('hex')
    .slice(0, 16);
  const cached = resolve(packages.get('core')!, '../../.cache/framelens', `babylon-${key}.js`);
  if (existsSync(cached)) return readFile(cached, 'utf8');
  const { outputFiles } = await esbuild.build({
    stdin: { contents, resolveDir: packages.get('core') },
    alias: { '@babylonjs/core': packages.get('core')! },
    bundle: true,
    format: 'esm',
    ignoreAnnotations: true,
    minifySyntax: true,
    write: false,
    logLevel: 'silent',
  });
  const { text } = outputFiles[0];
  // A folder that cannot be written only costs time.
  await mkdir(dirname(cached), { recursive: true })
    .then(() => writeAtomically(cached, [text]))
    .catch(() => {});
  return text;
}

const bundles = new Map<string, Promise<string>>();

/** Looks from `near`, from the current folder, and from where Framelens is installed. */
export async function loadBabylon(near: string, needsLoaders: boolean): Promise<Babylon> {
  const folders = [near, '.', built('')];
  const packages = new Map<string, string>();
  for (const part of [...parts, 'havok']) {
    // Two copies of the core would not know of each other's loaders.
    const folder = findFrom(packages.size > 0 ? [packages.get('core') ?? '.'] : folders, `@babylonjs/${part}`);
    if (folder) packages.set(part, folder);
    else if (part === 'core' || (part === 'loaders' && needsLoaders)) {
      throw new Error(
        `Models and playgrounds are shown by Babylon.js, and @babylonjs/${part} is not installed. ` +
          'Run "npm install --save-dev @babylonjs/core @babylonjs/loaders esbuild".',
      );
    }
  }
  const esbuildFolder = findFrom(folders, 'esbuild');
  if (!esbuildFolder) {
    return { packages, module: entryModule(packages, (part) => `./@babylonjs/${part}/index.js`), isBundled: false };
  }
  const esbuild = createRequire(import.meta.url)(esbuildFolder) as Esbuild;
  const key = [...packages.values()].join();
  if (!bundles.has(key)) bundles.set(key, bundle(packages, esbuild));
  return { packages, module: await bundles.get(key)!, isBundled: true, esbuild };
}
