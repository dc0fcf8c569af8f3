/** A capture file open in a headless browser. What can be asked of it is in in-browser/replay-operations.ts. */
import { buffer } from 'node:stream/consumers';
import type { Browser } from 'playwright-core';
import { built } from '../built.ts';
import { checkReadable } from '../files.ts';
import type { operations } from '../in-browser/replay-operations.ts';
import type { Answer, Question } from '../in-browser/replay-page.ts';
import type { Reporter } from '../reporter.ts';
import { folderHandler } from '../server/folder.ts';
import { sendFile, servePrivately } from '../server/loopback.ts';
import { percent } from '../wording.ts';
import { browserMessage, withBrowser, type BrowserOptions } from './launch.ts';
import { lendLoopback } from './lend-loopback.ts';

type Operations = typeof operations;
type Arguments<Name extends keyof Operations> =
  Parameters<Operations[Name]> extends [unknown?, ...infer Rest] ? Rest : never;
/** A Blob arrives as a Buffer, and a generator of text as a stream of them. */
type Arrived<T> = T extends Blob ? Buffer : T extends Generator<string> ? AsyncIterable<Buffer> : T;

export interface ReplaySession {
  run<Name extends keyof Operations>(
    name: Name,
    ...args: Arguments<Name>
  ): Promise<Arrived<Awaited<ReturnType<Operations[Name]>>>>;
  /** An address at which operations can fetch another file. */
  share(file: string): string;
  close(): Promise<void>;
}

/** `isRemote` is for a browser that may be on another machine. Such a session cannot give a Blob. */
export async function openReplay(
  browser: Browser,
  file: string,
  { progress, isRemote }: Reporter & { isRemote?: boolean } = {},
): Promise<ReplaySession> {
  await checkReadable(file);
  const page = await browser.newPage();
  // Bytes travel over HTTP: the browser's own protocol would make base64 strings of them.
  const uploads = new Map<string, Buffer>();
  const files = new Map([['/capture', file]]);
  const scripts = folderHandler(built('cli/in-browser'));
  const server = await servePrivately(async (request, response) => {
    if (request.method === 'POST') {
      uploads.set(request.url!.slice(1), await buffer(request));
      response.writeHead(204).end();
    } else if (files.has(request.url!)) await sendFile(response, files.get(request.url!)!);
    else if (request.url !== '/') await scripts(request, response);
    else
      response
        .writeHead(200, { 'content-type': 'text/html' })
        .end('<!doctype html><meta charset="utf-8"><script src="replay-page.js"></script>');
  });

  async function ask(question: Question): Promise<unknown> {
    const answer: Answer = await page
      .evaluate((asked) => window.answer(asked), question)
      .catch((error: unknown) => {
        throw new Error(`The browser stopped while it replayed ${file}: ${browserMessage(error)}`);
      });
    if ('failure' in answer) throw new Error(`${file}: ${answer.failure}`);
    if ('value' in answer) return answer.value;
    if ('stream' in answer) return chunksOf(answer.stream);
    const bytes = uploads.get(answer.upload);
    uploads.delete(answer.upload);
    return bytes;
  }

  async function* chunksOf(stream: string): AsyncIterable<unknown> {
    for (let chunk; (chunk = await ask({ stream }));) yield chunk;
  }

  const session: ReplaySession = {
    run: (operation, ...args) => ask({ operation, args }) as Promise<never>,
    share(other) {
      const address = `capture-${files.size}`;
      files.set(`/${address}`, other);
      return address;
    },
    async close() {
      await server.close();
      await page.close();
    },
  };
  try {
    await page.exposeFunction('reportProgress', (fraction: number, isOpen: boolean) =>
      progress?.(isOpen ? 'Replaying' : `Reading ${file}`, percent(fraction)),
    );
    if (isRemote) await lendLoopback(page.context(), server.url);
    await page.goto(server.url, { timeout: 0 });
    await ask({ open: 'capture' });
    return session;
  } catch (error) {
    await session.close();
    throw error;
  }
}

/** Starts a browser, opens the file in it, and closes both when the work ends. */
export async function withReplay<T>(
  file: string,
  options: BrowserOptions,
  work: (session: ReplaySession) => Promise<T>,
): Promise<T> {
  await checkReadable(file);
  return withBrowser(options, async (browser) => {
    const session = await openReplay(browser, file, options);
    return work(session).finally(() => session.close());
  });
}
