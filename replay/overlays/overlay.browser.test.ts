import { expect, test } from 'vitest';
import { drawIds, enabling, quadPainter } from '../../test/support/quads.ts';
import { newContext, newFramebuffer, record, replay } from '../../test/support/record.ts';
import { verify } from '../verify.ts';
import { overlay } from './overlay.ts';

const picture = ({ mask }) => mask.join('').match(/.{8}/g);
const blank = '00000000';
/** The examined rectangle fills the second and third rows from the top. */
const band = (row) => [blank, row, row, blank, blank, blank, blank, blank];

function attachStorage(gl, samples) {
  newFramebuffer(gl);
  const formats = samples ? [gl.RGBA8, gl.DEPTH24_STENCIL8] : [gl.RGBA4, gl.DEPTH_STENCIL];
  formats.forEach((format, index) => {
    const renderbuffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    if (samples) gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, format, 8, 8);
    else gl.renderbufferStorage(gl.RENDERBUFFER, format, 8, 8);
    gl.framebufferRenderbuffer(
      gl.FRAMEBUFFER,
      [gl.COLOR_ATTACHMENT0, gl.DEPTH_STENCIL_ATTACHMENT][index],
      gl.RENDERBUFFER,
      renderbuffer,
    );
  });
}

test.each([
  [1, 'canvas'],
  [1, 'framebuffer'],
  [2, 'canvas'],
  [2, 'framebuffer'],
] as const)('overlays on a WebGL%i %s', async (version, target) => {
  const gl = newContext(version, { stencil: true, antialias: true, alpha: false }, 8);
  const fragment = `#version 300 es
    precision highp float; uniform float discardBelow; layout(location = 0) out highp vec4 color;
    void main() { if (gl_FragCoord.x < discardBelow) discard; color = vec4(0.5); }`;
  const paint = quadPainter(gl, version === 2 ? fragment : undefined);
  if (target === 'framebuffer') attachStorage(gl, version === 2 ? 4 : 0);
  const capture = record(gl, () => {
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    paint({ box: [0, 0, 3, 8], z: -0.5 });
    gl.enable(gl.STENCIL_TEST);
    gl.stencilOp(gl.KEEP, gl.KEEP, gl.INCR);
    paint({ box: [5, 0, 8, 8], z: 0.5 });
    gl.stencilFunc(gl.EQUAL, 0, 255);
    gl.scissor(0, 1, 6, 7);
    enabling(gl, gl.SCISSOR_TEST, () => paint({ box: [1, 5, 7, 7], discardBelow: 2 }));
    enabling(gl, gl.CULL_FACE, () => paint({ box: [1.5, 2.5, 5.5, 6.5], clockwise: true }));
  });
  const [replayer, [first, , command, culled]] = [replay(capture), drawIds(capture)];
  const show = async (kind, id = command) => picture(await overlay(replayer, { command: id, kind }));

  expect(await show('highlight')).toEqual(band('01111110'));
  expect(await show('depth')).toEqual(band('00211100'));
  expect(await show('stencil')).toEqual(band('00111200'));
  expect(await show('viewport')).toEqual(band('01111120'));
  expect((await show('culling', culled))[3]).toMatch(/^0.222.00$/);
  expect((await show('overdraw')).slice(0, 2)).toEqual(['11100111', '12211211']);
  expect(await show('wireframe', culled)).toEqual([
    blank,
    '01111100',
    '01100100',
    '01010100',
    '01001100',
    '01111100',
    blank,
    blank,
  ]);
  expect(await overlay(replayer, { command, kind: 'culling' })).toMatchObject({
    viewport: { x: 0, y: 0, width: 8, height: 8 },
    scissor: { x: 0, y: 0, width: 6, height: 7 },
    note: 'CULL_FACE is off, so every fragment passes.',
  });
  await expect(show('depth', 0)).rejects.toThrow('Command 0 is clear, not a draw.');
  expect((await show('highlight', first))[0]).toBe('11100000');
  expect(verify(replayer).matches).toBe(true);
});
