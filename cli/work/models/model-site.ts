/** From a model file, here or on a server, to a page that shows it. */
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { cannot } from '../../failure.ts';
import { checkReadable } from '../../files.ts';
import type { ModelPlan } from '../../in-browser/scene/plan.ts';
import type { LocalServer } from '../../server/loopback.ts';
import { isWithin } from '../../server/page.ts';
import { download, isAddress } from '../download.ts';
import { exportBlend } from './blender.ts';
import { inspectModel } from './inspect.ts';
import { encodedPath, serveScene, type SceneOptions } from './scene-site.ts';

export interface ModelOptions extends SceneOptions {
  camera?: ModelPlan['camera'];
  /** Folders in which a model may reach up to its textures. Its own is always allowed. */
  allowed: string[];
}

export async function serveModel(source: string, options: ModelOptions): Promise<LocalServer> {
  const remote = isAddress(source) ? new URL(source) : undefined;
  const name = remote ? unescape(basename(remote.pathname)) : basename(source);
  const format = extname(name).toLowerCase();
  const unreadable = (error: unknown): Error => cannot(`read ${source}`, error);
  if (!remote) await checkReadable(source);
  const bytes = remote ? await download(source, options.signal) : await readFile(source);
  let files: string[];
  try {
    ({ files } = inspectModel(bytes, format));
  } catch (error) {
    throw unreadable(error);
  }
  const show = (path: string, root: string, shown = format): Promise<LocalServer> =>
    serveScene({ model: { name, url: path, format: shown, camera: options.camera ?? 'framed' } }, [root], options);

  if (format === '.blend') {
    return inTemporaryFolder(async (folder) => {
      const file = remote ? join(folder, 'source.blend') : source;
      if (remote) await writeFile(file, bytes);
      options.progress?.(`Exporting ${name} with Blender`);
      const model = await exportBlend(file, folder, options).catch((error: unknown) =>
        Promise.reject(unreadable(error)),
      );
      return show(`/${basename(model)}`, folder, extname(model));
    });
  }
  if (remote) return show(remote.pathname + remote.search, remote.origin);

  const folder = dirname(resolve(source));
  const isServable = (top: string): boolean =>
    !isAddress(top) && isWithin(top, folder) && !/(^|[\\/])\./.test(relative(top, folder));
  const top =
    options.allowed
      .filter(isServable)
      .map((each) => resolve(each))
      .sort((a, b) => a.length - b.length)[0] ?? folder;
  for (const file of files) {
    const path = resolve(folder, file);
    if (!existsSync(path)) throw unreadable(`it needs the file ${file}, which is missing`);
    if (!isWithin(top, path))
      throw unreadable(`it needs the file ${file}, which is outside ${top}. Give a root that holds both`);
  }
  return show(`/${encodedPath(relative(top, resolve(source)))}`, top);
}

/** The folder lasts until the server is closed. */
async function inTemporaryFolder(serve: (folder: string) => Promise<LocalServer>): Promise<LocalServer> {
  const folder = mkdtempSync(join(tmpdir(), 'framelens-blend-'));
  const remove = (): void => {
    process.off('exit', remove);
    rmSync(folder, { recursive: true, force: true });
  };
  process.once('exit', remove);
  try {
    const server = await serve(folder);
    return { url: server.url, close: () => server.close().finally(remove) };
  } catch (error) {
    remove();
    throw error;
  }
}
