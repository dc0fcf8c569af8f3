import { expect, test } from 'vitest';
import { drawIds, enabling, quadPainter } from '../../test/support/quads.ts';
import { newContext, record, replay } from '../../test/support/record.ts';
import { verify } from '../verify.ts';
import { findEmptyDraws } from './find.ts';

test.each([1, 2] as const)(
  'WebGL%i names the cause of each draw that writes no pixel, and no other draw',
  async (version) => {
    const gl = newContext(version, { stencil: true, antialias: true }, 16);
    const paint = quadPainter(gl);
    const under = (capability, set, quad?) => () => enabling(gl, capability, () => (set(), paint(quad)));
    const scenes: [string | undefined, () => void][] = [
      ['depth-function', under(gl.DEPTH_TEST, () => gl.depthFunc(gl.GREATER))],
      [undefined, under(gl.DEPTH_TEST, () => gl.depthFunc(gl.LESS))],
      ['hidden', under(gl.DEPTH_TEST, () => {}, { z: 0.5 })],
      ['depth-function', under(gl.DEPTH_TEST, () => gl.depthFunc(gl.NEVER))],
      ['no-vertices', () => gl.drawArrays(gl.TRIANGLES, 0, 2)],
      ['behind-camera', () => paint({ w: -1 })],
      ['near-plane', () => paint({ z: -2 })],
      ['far-plane', () => paint({ z: 2 })],
      ['outside-view', () => paint({ box: [20, 0, 30, 9] })],
      ['outside-view', () => paint({ box: [16, 0, 30, 9] })],
      ['nan-position', () => paint({ box: [NaN, 0, 9, 9] })],
      ['degenerate', () => paint({ box: [4, 4, 4, 4] })],
      ['too-small', () => paint({ box: [4, 4, 4.1, 4.1] })],
      [undefined, () => paint({ box: [4, 4, 4.25, 5] })],
      ['culled', under(gl.CULL_FACE, () => {}, { clockwise: true })],
      ['discarded', () => paint({ discardBelow: 99 })],
      ['scissor', under(gl.SCISSOR_TEST, () => gl.scissor(0, 0, 2, 2), { box: [4, 4, 9, 9] })],
      ['scissor', under(gl.SCISSOR_TEST, () => gl.scissor(0, 0, 0, 0))],
      ['stencil', under(gl.STENCIL_TEST, () => gl.stencilFunc(gl.EQUAL, 1, 255))],
      // It fails the test too, but so changes the stencil buffer.
      [undefined, under(gl.STENCIL_TEST, () => gl.stencilOp(gl.INCR, gl.KEEP, gl.KEEP))],
      ['blend', under(gl.BLEND, () => gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA), { color: [255, 0, 0, 0] })],
      [undefined, under(gl.BLEND, () => gl.blendFunc(gl.ONE, gl.ONE), { color: [255, 0, 0, 0] })],
      ['blend', under(gl.BLEND, () => gl.blendFunc(gl.ZERO, gl.ONE))],
      ['viewport', () => (gl.viewport(0, 0, 0, 0), paint())],
      ['viewport', () => (gl.viewport(8, 8, 64, 64), paint({ box: [8, 8, 16, 16] }), gl.viewport(0, 0, 16, 16))],
      ['masked', () => (gl.colorMask(false, false, false, false), paint())],
      // A depth prepass, and the draws that follow it, each over the last.
      [undefined, under(gl.DEPTH_TEST, () => gl.depthFunc(gl.ALWAYS))],
      ...Array.from({ length: 40 }, () => [undefined, () => (gl.colorMask(true, true, true, true), paint())] as never),
      [undefined, () => gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0)],
      ['masked', under(gl.DEPTH_TEST, () => gl.colorMask(false, false, false, false))],
    ];
    if (version === 2) {
      scenes.push(['rasterizer-discard', under(gl.RASTERIZER_DISCARD, () => {})]);
      scenes.push([
        undefined,
        () => (gl.beginQuery(gl.ANY_SAMPLES_PASSED, gl.createQuery()), paint(), gl.endQuery(gl.ANY_SAMPLES_PASSED)),
      ]);
    }
    const capture = record(gl, () => {
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
      for (const [, draw] of scenes) draw();
    });
    const replayer = replay(capture);
    const found = await findEmptyDraws(replayer);
    expect(drawIds(capture).map((id) => found.find(({ command }) => command === id)?.cause)).toEqual(
      scenes.map(([cause]) => cause),
    );
    expect(found[0].reason).toContain('GREATER, and the depth buffer was cleared to 1');
    expect(verify(replayer).matches).toBe(true);
  },
);
