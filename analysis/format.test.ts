import { expect, test } from 'vitest';
import { GL } from '../gl/constants.ts';
import { smallCapture } from '../test/support/small-capture.ts';
import { describeCommand, formatSlot, referenceUrl } from './format.ts';
import { objectName } from './names.ts';

const textOf = (name, args, rest = {}) =>
  describeCommand(smallCapture({ commands: [{ name, args, ...rest }] }), 0).text;

test.each([
  ['drawArrays', [0, 0, 1], 'mode: POINTS, first: 0, count: 1'],
  ['blendFunc', [1, 0], 'sfactor: ONE, dfactor: ZERO'],
  ['drawBuffers', [[0, GL.COLOR_ATTACHMENT1]], 'buffers: [NONE, COLOR_ATTACHMENT1]'],
  ['clear', [0x4101], 'mask: COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT | 0x1'],
  [
    'texParameteri',
    [GL.TEXTURE_2D, GL.TEXTURE_COMPARE_MODE, 0],
    'target: TEXTURE_2D, pname: TEXTURE_COMPARE_MODE, param: NONE',
  ],
  ['texParameteri', [GL.TEXTURE_2D, GL.TEXTURE_MAX_LEVEL, 4], 'target: TEXTURE_2D, pname: TEXTURE_MAX_LEVEL, param: 4'],
  ['activeTexture', [GL.TEXTURE0 + 40], 'texture: TEXTURE40'],
  ['uniform2fv', [{ program: 3, uniform: 'size' }, Float32Array.of(0.1, -0)], 'location: size, data: [0.1, -0]'],
  ['enable', [undefined], 'cap: undefined'],
])('%s shows its arguments by name', (name, args, text) => {
  expect(textOf(name, args)).toBe(`${name}(${text})`);
});

test("a cut array shows the page's own offset, and a result its enum", () => {
  expect(textOf('bufferSubData', [GL.ARRAY_BUFFER, 0, new Uint8Array(4), 0, 4], { offsets: { 3: 96 } })).toContain(
    'data: Uint8Array(4), srcOffset: 96',
  );
  expect(textOf('getError', [], { result: 0 })).toBe('getError() → NO_ERROR');
  expect(textOf('getParameter', [GL.STENCIL_FAIL], { result: 0 })).toMatch(/→ ZERO$/);
  expect(formatSlot(smallCapture(), 'BLEND_DST_RGB[1]', 1)).toBe('ONE');
});

test('a family of functions shares a reference page', () => {
  expect(referenceUrl('uniformMatrix4fv')).toMatch(/WebGLRenderingContext\/uniformMatrix$/);
  expect(referenceUrl('clearBufferfi')).toMatch(/WebGL2RenderingContext\/clearBuffer$/);
  expect(referenceUrl('constructor')).toBeUndefined();
});

test('an object is named by its metadata, then by SHADER_NAME, then by kind and id', () => {
  const program = (source, rest = {}) => ({
    kind: 'program',
    state: {},
    link: { shaders: [{ type: GL.VERTEX_SHADER, source }] },
    ...rest,
  });
  const capture = smallCapture();
  capture.objects.push(
    program('#define SHADER_NAME sky', { metadata: { id: 7 } }),
    program('#define SHADER_NAME sky box // comment\nvoid main() {}'),
    program(`#define SHADER_NAME_B64 ${Buffer.from('häuser').toString('base64')}`),
    program('#define SHADER_NAME \nvoid main() {}'),
    { kind: 'vertexArray', state: {} },
  );
  expect([0, 3, 4, 5, 6, 7].map((id) => objectName(capture, id))).toEqual([
    'Default framebuffer',
    '7',
    'sky box',
    'häuser',
    'Program 6',
    'Vertex array 7',
  ]);
});
