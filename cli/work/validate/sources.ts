/** Turns what a test names into a page to open. */
import { existsSync } from 'node:fs';
import { dirname, join, posix, relative, resolve, sep } from 'node:path';
import { unescape } from 'node:querystring';
import type { Reporter } from '../../reporter.ts';
import type { LocalServer } from '../../server/loopback.ts';
import { isWithin, locatePage } from '../../server/page.ts';
import { decodeText, readText } from '../../text-file.ts';
import { download, isAddress } from '../download.ts';
import { serveModel } from '../models/model-site.ts';
import { serveScene, type Code } from '../models/scene-site.ts';
import type { Config, Test } from './config.ts';
import { fetchSnippet } from './snippets.ts';

/** As in Babylon.js's configs, a leading slash is the root and not the top of the server or the disk. */
function placeOf(name: string, root: string): { place: string; suffix: string } {
  if (isAddress(name)) return { place: name, suffix: '' };
  const inside = name.replaceAll('\\', '/').replace(/^\/+/, '');
  if (isAddress(root)) {
    const isFolder = inside !== '' && !/\.x?html?$/i.test(root);
    return { place: new URL(inside, isFolder ? root.replace(/\/?$/, '/') : root).href, suffix: '' };
  }
  const [, path, suffix] = /^([^?#]*)(.*)$/s.exec(inside)!;
  const readings = [
    { place: join(root, path), suffix },
    { place: join(root, inside), suffix: '' },
    { place: join(root, unescape(path)), suffix },
    { place: resolve(root, name), suffix: '' },
  ];
  return readings.find(({ place }) => existsSync(place)) ?? readings[0];
}

/** A script or a model may lie beside the config instead of under the root. */
function localOrRooted(name: string, { root, folder }: Config): string {
  const [rooted, beside] = [root, folder].map((start) => placeOf(name, start).place);
  return !existsSync(rooted) && existsSync(beside) ? beside : rooted;
}

/** The edits that Babylon.js's configs ask for. */
function edited({ entry, files }: Code, { given }: Test): Code {
  const listed = (text = ''): string[] => text.split(',').map((part) => part.trim());
  const pairs = listed(given.replace);
  let code = files[entry];
  for (let at = 0; at + 1 < pairs.length; at += 2) code = code.replace(pairs[at], () => pairs[at + 1]);
  for (const name of listed(given.replaceUrl).filter(Boolean))
    code = code.replaceAll(name, () => (given.rootPath ?? '') + name);
  return { entry, files: { ...files, [entry]: code } };
}

export async function serveTest(
  test: Test,
  config: Config,
  options: Reporter & { signal: AbortSignal },
): Promise<LocalServer> {
  const { source, given } = test;
  const { root, folder } = config;
  const { useReverseDepthBuffer, useLargeWorldRendering, functionToCall, specificRoot } = given;
  const scene = { ...options, near: folder, engine: { useReverseDepthBuffer, useLargeWorldRendering } };
  switch (source.kind) {
    case 'page': {
      const { place, suffix } = placeOf(source.name, root);
      const site = await locatePage(place, !isAddress(place) && isWithin(root, place) ? root : undefined);
      return { ...site, url: site.url + suffix };
    }
    case 'model': {
      const camera = given.camera ?? (given.sceneFilename ? 'own' : 'framed');
      return serveModel(localOrRooted(source.name, config), { ...scene, camera, allowed: [root, folder] });
    }
    case 'script': {
      const place = localOrRooted(source.name, config);
      const isRemote = isAddress(place);
      const text = isRemote ? decodeText(await download(place, options.signal)) : await readText(place);
      const isRooted = !isRemote && !isAddress(root) && isWithin(root, place);
      const entry = isRooted
        ? relative(root, place).replaceAll(sep, '/')
        : posix.basename(place.replaceAll(sep, '/').replace(/\?.*/, ''));
      const code = edited({ entry, files: { [entry]: text } }, test);
      const roots = isRemote ? [root] : [root, dirname(place)];
      return serveScene({ code, functionToCall, base: specificRoot }, roots, scene);
    }
    case 'snippet': {
      const code = edited(await fetchSnippet(source.name, config, options.signal), test);
      return serveScene({ code, functionToCall }, [config.playgroundRoot], scene);
    }
  }
}
