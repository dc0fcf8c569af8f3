import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';

export const repository = fileURLToPath(new URL('../..', import.meta.url));

/** A file's text (its type follows from the path, HTML by default), the same with headers, or a handler. */
export type Route = string | { body: string | Uint8Array; headers?: Record<string, string> } | RequestListener;

export interface TestServer {
  /** `http://127.0.0.1:PORT` */
  origin: string;
  /** The same server as another site, for cross-origin frames. */
  otherOrigin: string;
  url(path: string): string;
  /** Serves one more route, and gives its address. */
  add(path: string, route: Route): string;
  close(): Promise<void>;
}

const types: Record<string, string> = {
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.map': 'application/json',
  '.png': 'image/png',
};

/** Serves `routes` on loopback, and behind them the checkout: /dist/samples/three/, /node_modules/..., /test/... */
export async function serve(routes: Record<string, Route> = {}, folder = repository): Promise<TestServer> {
  const table = new Map(Object.entries(routes));
  const files = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    const path = new URL(request.url!, 'http://127.0.0.1').pathname;
    const route = table.get(path);
    if (route === undefined) {
      // A missing icon would show among the page's console errors.
      return path === '/favicon.ico' ? response.writeHead(204).end() : files(request, response);
    }
    if (typeof route === 'function') return route(request, response);
    const { body, headers = {} } = typeof route === 'string' ? { body: route } : route;
    response.setHeader('content-type', types[extname(path)] ?? 'text/html; charset=utf-8');
    response.writeHead(200, headers).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const origin = `http://127.0.0.1:${port}`;
  const url = (path: string) => new URL(path, origin).href;
  return {
    origin,
    otherOrigin: `http://localhost:${port}`,
    url,
    add(path, route) {
      table.set(path, route);
      return url(path);
    },
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
