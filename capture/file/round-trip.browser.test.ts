import { expect, test } from 'vitest';
import { smallCapture } from '../../test/support/small-capture.ts';
import { readCapture } from './read.ts';
import { writeCapture } from './write.ts';

const capture = smallCapture({
  commands: [{ name: 'uniform2fv', args: [null, new Float32Array([NaN, -0]), undefined], time: 0, duration: 0 }],
  finalImage: { width: 64, height: 64, rgba: new Uint8Array(64 * 64 * 4).map((_, at) => at / 7) },
});

test('a worker reads and writes the same file as a page', async () => {
  const module = (name: string) => JSON.stringify(new URL(name, location.origin + '/capture/file/').href);
  const script = `onmessage = async ({ data }) => {
    const [{ readCapture }, { writeCapture }] = await Promise.all([import(${module('read.ts')}), import(${module('write.ts')})]);
    postMessage(await readCapture(data).then(writeCapture).catch(String));
  }`;
  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })), { type: 'module' });
  worker.postMessage(await writeCapture(capture));
  const { data } = await new Promise<MessageEvent>((resolve) => (worker.onmessage = resolve));
  worker.terminate();
  expect(await readCapture(data)).toEqual(capture);
});

test("a page's toJSON on the prototypes does not get into the file", async () => {
  Object.defineProperty(Array.prototype, 'toJSON', { value: () => 'spoilt', configurable: true });
  const file = await writeCapture(capture).finally(() => delete Array.prototype.toJSON);
  expect(await readCapture(file)).toEqual(capture);
});

test('the browser tells gzip that is cut short from gzip that is damaged', async () => {
  const gzip = await new Response(
    (await writeCapture(capture)).stream().pipeThrough(new CompressionStream('gzip')),
  ).blob();
  await expect(readCapture(gzip.slice(0, 200))).rejects.toMatchObject({ reason: 'cutShort' });
  await expect(readCapture(new Blob([gzip.slice(0, -8), 'not this']))).rejects.toMatchObject({ reason: 'damaged' });
});
