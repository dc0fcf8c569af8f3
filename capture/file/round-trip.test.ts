import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { GL } from '../../gl/constants.ts';
import { typedArrays } from '../../gl/values.ts';
import { bytesOfBlob, fixture, open, seeded } from '../../test/support/files.ts';
import { smallCapture } from '../../test/support/small-capture.ts';
import { crc32 } from './crc32.ts';
import { readCapture } from './read.ts';
import { writeCapture } from './write.ts';

const call = (...args) => ({ name: 'uniform4fv', args, time: 0, duration: 0 });
const withArguments = (...args) => smallCapture({ commands: [call(...args)] });
const again = async (capture) => readCapture(await writeCapture(capture));
const sameBytes = (a, b) => Buffer.compare(Buffer.from(a.buffer), Buffer.from(b.buffer)) === 0;

function noise(length: number, seed = 1) {
  const random = seeded(seed);
  return new Uint8Array(length).map(() => random(256));
}

function withTexture(width: number, height: number, data) {
  const capture = smallCapture();
  const shape = { width, height, depth: 1 };
  const contents = { color: { ...shape, channels: 4, data } };
  const image = { target: GL.TEXTURE_2D, level: 0, ...shape, internalFormat: GL.RGBA8, contents };
  capture.objects.push({ kind: 'texture', state: {}, images: [image] });
  return capture;
}

test('values that JSON lacks come back exactly', async () => {
  const arrays = Object.values(typedArrays).map((Type) => new Type([1, -2, 300.5]));
  const odd = [NaN, -0, Infinity, -Infinity, undefined, null, '\ud800', 'a\ud800'.repeat(200), new Uint8Array(0)];
  const capture = withArguments(...odd, odd, ...arrays, new Int16Array([1, 2, 3, 4]).subarray(1, 3));
  capture.commands[0].result = undefined;
  expect(await again(capture)).toStrictEqual(capture);
});

test('a NaN in a float array keeps its bits', async () => {
  const floats = new Float32Array(new Uint32Array([0x7fa00001, 0xffc12345]).buffer);
  expect(sameBytes((await again(withArguments(floats))).commands[0].args[0], floats)).toBe(true);
});

test('keys that look like tags or prototypes stay plain keys', async () => {
  const text = '{"__proto__":{"polluted":1},"$":"NaN","$$":{"$":"string","index":0},"constructor":1,"toJSON":2,"":3}';
  const { imported } = await again(smallCapture({ imported: JSON.parse(text) }));
  expect(JSON.stringify(imported)).toBe(text);
  expect(imported.polluted).toBeUndefined();
});

test('any JSON comes back, in fields of a later release too', async () => {
  const property = fc.asyncProperty(fc.jsonValue(), async (json) => {
    const capture = smallCapture({ later: { json }, laterList: [json] });
    Object.assign(capture.commands[0], { later: json });
    Object.assign(capture.objects[0], { later: json });
    expect(await again(capture)).toEqual(capture);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test('equal contents and long strings are stored once', async () => {
  const [bytes, source] = [noise(50_000), Buffer.from(noise(30_000, 2)).toString('base64')];
  const once = await writeCapture(withArguments(bytes, source));
  const capture = withArguments(bytes, bytes.slice(), new Uint32Array(bytes.slice().buffer), source, source, source);
  const often = await writeCapture(capture);
  expect(often.size - once.size).toBeLessThan(100);
  expect(await readCapture(often)).toEqual(capture);
});

test('different contents with the same checksum stay different', async () => {
  const [a, b] = ['plumless', 'buckeroo'].map((word) => new TextEncoder().encode(word));
  expect(crc32(a)).toBe(crc32(b));
  expect((await again(withArguments(a, b, b, a))).commands[0].args).toEqual([a, b, b, a]);
});

test('a smooth image is filtered, across blocks, to a small part of its size', async () => {
  const size = 1100;
  const data = new Uint8Array(size * size * 4).map(
    (_, at) => ((at >> 2) % size) * (at & 3) + Math.floor(at / 4 / size) ** 2,
  );
  const file = await writeCapture(withTexture(size, size, data));
  expect(file.size).toBeLessThan(data.length / 100);
  expect(sameBytes((await readCapture(file)).objects[3].images[0].contents.color.data, data)).toBe(true);
});

test('noise is stored as it is', async () => {
  const data = noise(1 << 21);
  const file = await bytesOfBlob(await writeCapture(withTexture(1024, 512, data)));
  const methods = {};
  unzipSync(file, { filter: ({ name, compression }) => !(methods[name] = compression + 1) });
  expect(methods['data/0.bin'] - 1).toBe(0);
  expect(sameBytes((await open(file)).objects[3].images[0].contents.color.data, data)).toBe(true);
});

const long = () =>
  smallCapture({ commands: Array.from({ length: 30_000 }, (_, id) => call(id, new Float32Array([id % 100]))) });

test('a long capture is written in parts that any zip tool reads, with rising progress', async () => {
  const progress = [];
  const file = await bytesOfBlob(await writeCapture(long(), { onProgress: (fraction) => progress.push(fraction) }));
  expect(progress.length).toBeGreaterThan(1);
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  expect(progress.at(-1)).toBe(1);
  const entries = unzipSync(file);
  expect(JSON.parse(strFromU8(entries['capture.json']))).toMatchObject({
    formatVersion: 1,
    lists: { commands: 30_000 },
  });
  expect(Object.keys(entries)).toContain('capture/commands/2.json');
  expect((await open(file)).commands[29_999].args).toEqual([29_999, new Float32Array([99])]);
});

test('writing and reading can be cancelled', async () => {
  const cancelling = () => {
    const controller = new AbortController();
    return { signal: controller.signal, onProgress: () => controller.abort() };
  };
  await expect(writeCapture(long(), cancelling())).rejects.toMatchObject({ name: 'AbortError' });
  await expect(readCapture(await writeCapture(long()), cancelling())).rejects.toMatchObject({ name: 'AbortError' });
});

// Never make this fixture again: it stands for the files that users already have.
test('a version 1 file from the recorder opens whole', async () => {
  const capture = await open(fixture('version-1.framelens'));
  const named = (name) => capture.objects.find((object) => object.name === name);
  expect(capture.commands).toHaveLength(54);
  expect(capture.commands[51].args).toEqual([NaN, -0, Infinity, undefined]);
  expect(named('ramp').metadata).toEqual({ name: 'ramp', $price: 1 });
  const ramp = new Uint8Array(64 * 64 * 4).map((_, at) => ((at >> 2) % 64) ** 2 + (at >> 8) ** 2 * 3 + (at & 3));
  expect(sameBytes(named('ramp').images[0].contents.color.data, ramp)).toBe(true);
  expect(capture.commands[25]).toMatchObject({ name: 'drawElements', args: [GL.TRIANGLES, 6, GL.UNSIGNED_SHORT, 0] });
  expect(capture.commands[12].args[2]).toEqual(new Float32Array([-1, -1]));
  expect(capture.markers[capture.commands[25].marker]).toEqual(['offscreen pass']);
  expect(capture.stacks[capture.commands[25].stack][0].url).toContain('spector-scene');
  expect(capture.events).toContainEqual({ kind: 'log', at: 26, text: 'halfway' });
  expect(new Float32Array(named('corners').data.buffer)).toEqual(new Float32Array([-1, -1, 1, -1, -1, 1, 1, 1]));
  expect(capture.objects.find(({ link }) => link).link.shaders[0].source).toContain('#version 300 es');
  expect([
    ...capture.objects.find(({ target }) => target === GL.TEXTURE_CUBE_MAP).images[5].contents.color.data,
  ]).toEqual([255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 0, 255]);
  expect(capture.pictures.length).toBeGreaterThan(1);
  expect(capture.finalImage).toMatchObject({ width: 16, height: 16 });
  expect(await again(capture)).toEqual(capture);
});
