/** The viewer of `framelens listen`: on loopback whatever the pages' server binds to, and with a token of its own. */
import { readFile } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import { messageOf } from '../../../capture/wording.ts';
import * as v from 'valibot';
import { listenMark, type RemoteState } from '../../../ui/remote/state.ts';
import { built } from '../../built.ts';
import { refuse, sendFile, servePrivately, type LocalServer } from '../loopback.ts';
import { viewerHandler } from '../viewer.ts';
import type { Admission } from './admission.ts';
import type { Pages } from './pages.ts';

const pageCall = v.object({
  name: v.picklist([
    'capture',
    'reloadAndCapture',
    'cancel',
    'pause',
    'play',
    'nextFrame',
    'setShaderCompileDelay',
    'rebuildProgram',
  ]),
  args: v.array(v.unknown()),
});

export async function serveRemoteViewer(
  pages: Pages,
  admission: Admission,
  tag: string,
  port?: number,
): Promise<LocalServer> {
  const files = viewerHandler();
  const html = (await readFile(built('viewer/index.html'), 'utf8')).replace('</head>', `<meta name="${listenMark}">$&`);

  const state = (): RemoteState => ({
    tag,
    pages: pages.all().flatMap((page) => page.describe() ?? []),
    captures: pages.inbox.arrived.map(({ capture }) => capture),
    refused: [...admission.refused],
  });

  async function answer(request: IncomingMessage, route: string, query: URLSearchParams): Promise<unknown> {
    if (route === 'GET state') return state();
    if (route === 'POST allow') return admission.allow(v.parse(v.string(), await json(request)));
    const page = pages.all().find(({ id }) => id === Number(query.get('page')));
    if (!page) throw new Error('The page has gone.');
    if (route === 'GET status') return page.latestStatus();
    if (route === 'GET log') return page.log.filter(({ revision }) => revision > Number(query.get('after')));
    if (route !== 'POST call') throw new Error('There is no such route.');
    const { name, args } = v.parse(pageCall, await json(request));
    return void (await page.call(name, args));
  }

  return servePrivately(async (request, response) => {
    const { pathname, searchParams } = new URL(`http://viewer${request.url}`);
    if (pathname === '/' || pathname === '/index.html') {
      return void response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(html);
    }
    const arrived = pages.inbox.arrived[Number(/^\/captures\/(\d+)$/.exec(pathname)?.[1])];
    if (arrived) return sendFile(response, arrived.file);
    if (!pathname.startsWith('/remote/')) return files(request, response);
    try {
      const value = await answer(request, `${request.method} ${pathname.slice('/remote/'.length)}`, searchParams);
      response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(value ?? null));
    } catch (error) {
      refuse(response, 409, messageOf(error));
    }
  }, port);
}
