import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cannot } from '../failure.ts';
import { folderHandler } from './folder.ts';
import { serveOnLoopback, type LocalServer } from './loopback.ts';

/** An address for `source`: itself, or that of a server for the file or folder that it names. */
export async function locatePage(source: string, root?: string): Promise<LocalServer> {
  const isBareAddress = /^[\w.-]+:\d+([/?#]|$)/.test(source) && !existsSync(source);
  if (isBareAddress || /^(https?|data):/i.test(source)) {
    const url = isBareAddress ? `http://${source}` : source;
    if (!URL.canParse(url)) throw new Error(`${source} is not a valid address.`);
    return { url, close: async () => {} };
  }
  const suffix = existsSync(source) ? '' : (/(?<=\.x?html?|\/)[?#].*/is.exec(source)?.[0] ?? '');
  const name = source.slice(0, source.length - suffix.length);
  const page = await pageAt(/^file:/i.test(name) ? fileURLToPath(name) : name);
  const top = root === undefined ? await rootFor(page) : resolve(root);
  if (!isWithin(top, page)) throw new Error(`${source} is not inside ${root}, the folder given as its root.`);
  // A built site names its files from its own folder: /assets/main.js.
  const server = await serveOnLoopback(folderHandler(top, dirname(page)));
  const path = relative(top, page).split(sep).map(encodeURIComponent).join('/');
  // An app's router expects its own folder, not /index.html.
  return { ...server, url: server.url + path.replace(/(^|\/)index\.html$/, '$1') + suffix };
}

async function pageAt(path: string): Promise<string> {
  const found = await stat(path).catch((error: unknown) => {
    throw cannot(`open ${path}`, error);
  });
  if (found.isDirectory()) {
    if (existsSync(join(path, 'index.html'))) return resolve(path, 'index.html');
    throw new Error(`The folder ${path} has no index.html. Name the page itself.`);
  }
  if (/\.x?html?$/i.test(path)) return resolve(path);
  throw new Error(
    `${path} is not a web page or a model. Give an address, an .html file, a folder with an index.html, or a .babylon, .gltf, .glb or .blend file.`,
  );
}

/** The page's folder, or the one that its own `../` paths reach. The page cannot widen it past the current folder. */
async function rootFor(page: string): Promise<string> {
  const withoutLinks = (await readFile(page, 'utf8')).replace(/<a\s[^<>]*>/gi, '');
  const climbs = withoutLinks.match(/(\.\.\/)+/g) ?? [];
  const reached = [...new Set(climbs)].map((climb) => resolve(dirname(page), climb));
  const allowed = reached.filter((folder) => isWithin('.', folder) && !/(^|[\\/])\./.test(relative(folder, page)));
  return allowed.sort((a, b) => a.length - b.length)[0] ?? dirname(page);
}

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}
