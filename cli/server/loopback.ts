import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { cannot } from '../failure.ts';

export type Handler = (request: IncomingMessage, response: ServerResponse) => void | Promise<void>;

export interface LocalServer {
  /** Ends in a slash. */
  url: string;
  close(): Promise<void>;
}

export function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(`${reason}\n`);
}

export async function sendFile(response: ServerResponse, path: string): Promise<void> {
  const file = await stat(path).catch(() => undefined);
  if (!file) return refuse(response, 404, 'The file was moved or deleted.');
  response.writeHead(200, { 'content-type': 'application/octet-stream', 'content-length': file.size });
  await pipeline(createReadStream(path), response);
}

/** Any port, so that a forwarded one works. */
export function isLoopbackHost(host = ''): boolean {
  return /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(host);
}

export function newToken(): string {
  return randomBytes(16).toString('hex');
}

/** What follows `/TOKEN` in a request's address, or nothing if it does not start so. */
export function pathAfterToken(url: string, token: string): string | undefined {
  const prefix = Buffer.from(`/${token}`);
  const given = Buffer.from(url).subarray(0, prefix.length);
  const rest = url.slice(prefix.length);
  return given.length === prefix.length && timingSafeEqual(given, prefix) && /^(\/|$)/.test(rest) ? rest : undefined;
}

export async function listenOn(
  server: Server,
  host: string,
  port: number,
): Promise<{ port: number; close(): Promise<void> }> {
  await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    const isHostsFault = error.code === 'EADDRNOTAVAIL' || error.syscall === 'getaddrinfo';
    if (isHostsFault) throw new Error(`Cannot listen on ${host}: it is not an address of this machine.`);
    throw cannot(`listen on port ${port}`, error);
  });
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

/** Listens on loopback only. Any other Host is a site that has pointed its own name here, and is refused. */
export async function serveOnLoopback(handle: Handler, port = 0): Promise<LocalServer> {
  const server = createServer(async (request, response) => {
    if (!isLoopbackHost(request.headers.host)) {
      return refuse(response, 403, 'This server answers only to 127.0.0.1 and localhost.');
    }
    try {
      await handle(request, response);
    } catch {
      if (response.headersSent) response.destroy();
      else refuse(response, 400, 'The request could not be served.');
    }
  });
  const listening = await listenOn(server, '127.0.0.1', port);
  return { url: `http://127.0.0.1:${listening.port}/`, close: listening.close };
}

/**
 * A server for captures: every path starts with a random token, and no other site's page gets an answer.
 * The handler sees `request.url` without the token.
 */
export async function servePrivately(handle: Handler, port = 0): Promise<LocalServer> {
  const token = newToken();
  const server = await serveOnLoopback((request, response) => {
    const { origin, host } = request.headers;
    if (origin !== undefined && origin !== `http://${host}`) {
      return refuse(response, 403, 'This server answers only its own pages.');
    }
    const rest = pathAfterToken(request.url!, token);
    if (rest === undefined) {
      return refuse(response, 403, 'This address lacks the token. Use the whole address that framelens printed.');
    }
    if (rest === '') return void response.writeHead(302, { location: `/${token}/` }).end();
    response.setHeader('referrer-policy', 'no-referrer');
    response.setHeader('x-content-type-options', 'nosniff');
    response.setHeader('cross-origin-resource-policy', 'same-origin');
    response.setHeader('x-frame-options', 'DENY');
    response.setHeader('cache-control', 'no-store');
    request.url = rest;
    return handle(request, response);
  }, port);
  return { ...server, url: `${server.url}${token}/` };
}
