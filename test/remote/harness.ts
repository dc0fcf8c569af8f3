import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { expect } from 'vitest';
import { cliPath } from '../support/cli.ts';

export const patiently = { timeout: 90_000 };

/** Starts the built `framelens listen`. */
export async function startListening(output: string, ...flags: string[]) {
  const child = spawn(process.execPath, [cliPath, 'listen', '--json', '--no-open', '-o', output, ...flags]);
  let stderr = '';
  child.stderr.on('data', (data) => (stderr += data));
  const closed = once(child, 'close');
  const [line] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    closed.then(() => Promise.reject(new Error(stderr))),
  ]);
  const addresses: { tag: string; script: string; socket: string; viewer: string } = JSON.parse(line);
  const ask = async (route: string, body?: unknown) =>
    (
      await fetch(`${addresses.viewer}remote/${route}`, body ? { method: 'POST', body: JSON.stringify(body) } : {})
    ).json();
  return {
    ...addresses,
    ask,
    stderr: () => stderr,
    /** Waits for a connected page with this title, and gives its record. */
    async page(title: string) {
      const find = async () =>
        (await ask('state')).pages.find((page) => page.title === title && page.presence === 'connected');
      await expect.poll(find, patiently).toBeDefined();
      return find();
    },
    /** Asks a page for a capture, and gives the file that arrives. */
    async capture(page: number) {
      const { length } = (await ask('state')).captures;
      await ask(`call?page=${page}`, { name: 'capture', args: [{}] });
      await expect.poll(async () => (await ask('state')).captures.length, patiently).toBe(length + 1);
      return (await fetch(`${addresses.viewer}captures/${length}`)).blob();
    },
    async stop() {
      child.kill('SIGINT');
      await closed;
    },
  };
}
export type Listener = Awaited<ReturnType<typeof startListening>>;

/** A way to the listener that breaks, in the middle of a frame, each time that `cuts` has a count of bytes left. */
export async function flakyRoute(target: string, cuts: number[]) {
  const sockets = new Set<Socket>();
  const route = { bytes: 0, url: '', close: () => (sockets.forEach((socket) => socket.destroy()), server.close()) };
  const server = createServer((near) => {
    const far = connect(Number(new URL(target).port), '127.0.0.1');
    for (const socket of [near, far]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => (near.destroy(), far.end()));
    }
    far.pipe(near);
    near.on('data', (data) => {
      route.bytes += data.length;
      if (!(route.bytes > cuts[0])) return void far.write(data);
      cuts.shift();
      far.write(data.subarray(0, data.length >> 1));
      near.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  route.url = target.replace(/:\d+\//, `:${(server.address() as AddressInfo).port}/`);
  return route;
}

/** A page that uploads `bytes` of noise in each frame, so that its capture is at least that large. */
export function noisyPage(title: string, tag: string, bytes: number) {
  return `<!doctype html><title>${title}</title>${tag}<canvas width="32" height="32"></canvas>
    <script src="/test/cli/pages/squares.js"></script>
    <script>
      const canvas = document.querySelector('canvas'), draw = squares(canvas, 2), gl = canvas.getContext('webgl2');
      const noise = Uint8Array.from({ length: ${bytes} }, () => Math.random() * 256);
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      loop(() => (gl.bufferData(gl.ARRAY_BUFFER, noise, gl.STREAM_DRAW), draw()));
      window.noiseSum = noise.reduce((sum, byte, at) => (sum + byte * at) % 1e9, 0);
    </script>`;
}
