import { expect, test } from 'vitest';
import { GL } from '../gl/constants.ts';
import { fixture, open, spectorText } from '../test/support/files.ts';
import { smallCapture } from '../test/support/small-capture.ts';
import { originalCommand, recordedPreviews } from './spector/recorded.ts';
import { withoutContents, withoutUrls } from './strip.ts';
import { checkCapture } from './validate/capture.ts';

const call = (name, ...args) => ({ name, args, time: 0, duration: 0 });

test('without contents, nothing of a texture or a buffer is left, and the original is whole', async () => {
  const capture = await open(fixture('version-1.framelens'));
  const image = { imageSource: 'HTMLImageElement', width: 1, height: 1, url: 'data:image/png;base64,AAAA' };
  const uploaded = { width: 1, height: 1, depth: 1, channels: 4, data: new Uint8Array(4) };
  capture.commands.push(call('bufferData', GL.ARRAY_BUFFER, new Float32Array(3), GL.STATIC_DRAW, 0, 3), {
    ...call('texImage2D', GL.TEXTURE_2D, 0, GL.RGBA, GL.RGBA, GL.UNSIGNED_BYTE, image),
    uploaded,
  });
  const before = structuredClone(capture);
  const stripped = checkCapture(withoutContents(capture));
  expect(capture).toEqual(before);

  expect(JSON.stringify([stripped.objects, stripped.commands])).not.toMatch(/"(data|contents|uploaded)":|AAAA/);
  const withArrays = stripped.commands.filter(({ args }) => args.some(ArrayBuffer.isView));
  expect(withArrays.map(({ name }) => name)).toEqual(['uniformMatrix4fv']);
  expect(stripped.commands.at(-2).args).toEqual([GL.ARRAY_BUFFER, 12, GL.STATIC_DRAW]);
  expect(stripped.noReplay).toContain('without its textures and geometry');
  expect(stripped.pictures).toBe(capture.pictures);
});

test("without contents, a Spector.js file loses its texture previews and its uploads' arrays", async () => {
  const stripped = withoutContents(await open(spectorText(2)));
  expect(recordedPreviews(stripped, 25)).toEqual([]);
  expect(originalCommand(stripped, 12).commandArguments).toEqual([GL.ARRAY_BUFFER, 0, {}]);
});

test('without URLs, no address is left, and shaders still compile to the same', () => {
  const capture = smallCapture({
    stacks: [[{ name: 'draw', url: '/secret/main.js', line: 1, column: 2 }]],
    markers: [['load https://secret.example/a.glb now']],
    events: [{ kind: 'log', at: 0, text: 'blob:https://secret.example/1 and file:///secret' }],
  });
  const source = '/* https://secret.example*/ switch (a) { default://keep\n }';
  capture.objects.push({
    kind: 'shader',
    state: {},
    source,
    metadata: { 'http://secret.example': { url: 'secret.png' } },
  });
  const stripped = checkCapture(withoutUrls(capture));
  expect(JSON.stringify(stripped)).not.toMatch(/secret|example|Game/);
  expect(stripped.objects[3].source).toBe('/* (address removed)*/ switch (a) { default://keep\n }');
  expect(stripped.stacks[0][0]).toEqual({ name: 'draw', url: '', line: 1, column: 2 });
  expect(stripped.commands).toBe(capture.commands);
});
