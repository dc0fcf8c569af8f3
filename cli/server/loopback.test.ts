import { get } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { servePrivately } from './loopback.ts';

const server = await servePrivately((request, response) => void response.end(`secret at ${request.url}`));
const { port, pathname } = new URL(server.url);
afterAll(() => server.close());

function status(path: string, headers = {}) {
  return new Promise((resolve) =>
    get({ host: '127.0.0.1', port, path, headers }, (response) => resolve(response.resume().statusCode)),
  );
}

test('answers at its token, which the handler does not see', async () => {
  expect(await (await fetch(`${server.url}file`)).text()).toBe('secret at /file');
  expect(await status(pathname, { host: `localhost:${port}`, origin: `http://localhost:${port}` })).toBe(200);
  expect(await status(pathname.slice(0, -1))).toBe(302);
});

test.each([
  ['no token', '/file', {}],
  ['a wrong token', `/${'0'.repeat(32)}/file`, {}],
  ['a longer token', `${pathname.slice(0, -1)}0/file`, {}],
  ['another Host', pathname, { host: `localhost.example:${port}` }],
  ['another Origin', pathname, { origin: 'http://127.0.0.1:1' }],
  ['an opaque Origin', pathname, { origin: 'null' }],
])('refuses %s', async (_, path, headers) => {
  expect(await status(path, headers)).toBe(403);
});

test('says so when the port is taken', async () => {
  await expect(servePrivately(() => {}, Number(port))).rejects.toThrow(`Cannot listen on port ${port}: it is in use.`);
});
