import { describe, expect, test } from 'vitest';
import { analyse } from '../../analysis/frame.ts';
import { drawIds, enabling, quadPainter } from '../../test/support/quads.ts';
import { randomCalls } from '../../test/support/random-calls.ts';
import { Dice } from '../../test/support/random/dice.ts';
import { livePixels, newContext, newFramebuffer, newTexture, record, replay } from '../../test/support/record.ts';
import { verify } from '../verify.ts';
import { pixelHistory } from './history.ts';

const size = 16;
const outcomes = ({ events }) => events.map(({ outcome }) => outcome);
const idsOf = (capture, kind) => capture.objects.flatMap((object, id) => (object.kind === kind ? id : []));

function randomQuads(dice: Dice, count: number) {
  const span = () => [dice.below(7), 9 + dice.below(8)];
  const box = ([left, right] = span(), [bottom, top] = span()) => [left, bottom, right, top];
  return dice.list(count, (index) => ({
    box: box(),
    z: (dice.below(18) - 9) / 10 + index / 1000,
    color: dice.list(4, () => dice.below(256)),
    clockwise: dice.chance(0.3),
    discardBelow: dice.chance(0.3) ? dice.below(size) : 0,
    culls: dice.chance(0.5),
    scissor: dice.chance(0.3) ? box() : undefined,
    stencil: dice.pick([undefined, undefined, 'write', 'test']),
    depth: dice.pick([undefined, 'LESS', 'LESS', 'GREATER']),
    masked: dice.chance(0.2),
  }));
}

/** What the pipeline does to one pixel, worked out with no GL. */
function predict(quads: ReturnType<typeof randomQuads>, x: number, y: number) {
  const inside = ([left, bottom, right, top]) => x >= left && x < right && y >= bottom && y < top;
  let [color, depth, stencil] = [[0, 0, 255, 255], 1, 0];
  return quads.map((quad) => {
    if (!inside(quad.box)) return undefined;
    const before = color;
    const failure = Object.entries({
      scissor: quad.scissor && !inside(quad.scissor),
      culled: quad.culls && quad.clockwise,
      discarded: x < quad.discardBelow,
      stencil: quad.stencil === 'test' && stencil !== 1,
      depth: quad.depth && quad.z < depth !== (quad.depth === 'LESS'),
    }).find(([, fails]) => fails)?.[0];
    if (!failure && quad.depth) depth = quad.z;
    if (!failure && quad.stencil === 'write') stencil = 1 - stencil;
    if (!failure && !quad.masked) color = quad.color;
    return { outcome: failure ?? (quad.masked ? 'masked' : 'written'), before, after: color };
  });
}

describe.each([1, 2] as const)('WebGL%i', (version) => {
  test.each([1, 2, 3])('random rectangles %i have the history that the pipeline predicts', async (seed) => {
    const gl = newContext(version, { stencil: true, antialias: seed === 2 }, size);
    const [dice, paint] = [new Dice(seed), quadPainter(gl)];
    const quads = randomQuads(dice, seed === 1 ? 8 : 40);
    const turn = (capability, isOn) => gl[isOn ? 'enable' : 'disable'](capability);
    const capture = record(gl, () => {
      gl.clearColor(0, 0, 1, 1);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
      for (const quad of quads) {
        const [left, bottom, right, top] = quad.scissor ?? [0, 0, 0, 0];
        gl.scissor(left, bottom, right - left, top - bottom);
        turn(gl.SCISSOR_TEST, quad.scissor);
        turn(gl.CULL_FACE, quad.culls);
        turn(gl.DEPTH_TEST, quad.depth);
        turn(gl.STENCIL_TEST, quad.stencil);
        gl.depthFunc(gl[quad.depth ?? 'LESS']);
        gl.stencilMask(1);
        gl.stencilFunc(quad.stencil === 'test' ? gl.EQUAL : gl.ALWAYS, 1, 1);
        gl.stencilOp(gl.KEEP, gl.KEEP, quad.stencil === 'write' ? gl.INVERT : gl.KEEP);
        gl.colorMask(!quad.masked, !quad.masked, !quad.masked, !quad.masked);
        paint(quad);
      }
    });
    const [{ rgba }, replayer, ids] = [livePixels(gl), replay(capture), drawIds(capture)];
    const seen = new Set();
    for (const [x, y] of dice.list(4, () => [2 + dice.below(12), 2 + dice.below(12)])) {
      const { events, notes } = await pixelHistory(replayer, { x, y });
      const expected = predict(quads, x, size - 1 - y).flatMap((event, index) =>
        event ? { ...event, command: ids[index] } : [],
      );
      expect(events).toMatchObject([{ kind: 'clear', outcome: 'written', after: [0, 0, 255, 255] }, ...expected]);
      expect(events.at(-1).after).toEqual([...rgba.subarray((y * size + x) * 4).subarray(0, 4)]);
      expect(notes).toEqual([]);
      for (const { outcome, reason } of events) {
        seen.add(outcome);
        expect(reason === undefined).toBe(outcome === 'written');
      }
    }
    if (seed > 1) expect(seen.size).toBe(7);
    expect(verify(replayer).matches).toBe(true);
  });

  const [first, count] = (import.meta.env.VITE_SEEDS ?? '2,1').split(',').map(Number);
  test.each(Array.from({ length: count }, (_, index) => first + index))(
    'random calls %i end as the real pixel',
    async (seed) => {
      const gl = newContext(version, { stencil: true, alpha: seed % 3 > 0, antialias: seed % 2 === 0 }, size);
      const random = randomCalls(gl, seed);
      random.run(300);
      const capture = record(gl, () => {
        gl.bindFramebuffer(gl.FRAMEBUFFER, null);
        gl.clear(gl.COLOR_BUFFER_BIT);
        random.run(500);
      });
      const replayer = replay(capture);
      const { rgba } = replayer.finalImage();
      for (const [x, y] of [
        [3, 12],
        [9, 7],
      ]) {
        const { events, notes } = await pixelHistory(replayer, { x, y });
        expect(notes.filter((note) => !/refuses|more such/.test(note))).toEqual([]);
        expect(events.at(-1).after).toEqual([...rgba.subarray((y * size + x) * 4).subarray(0, 4)]);
        expect(
          events.filter(({ outcome, before, after }) => outcome !== 'written' && String(before) !== String(after)),
        ).toEqual([]);
      }
    },
  );

  test('leads from a post-process draw to its texture, and follows depth and stencil', async () => {
    const gl = newContext(version, { stencil: true, alpha: false }, size);
    const paint = quadPainter(gl);
    const show = quadPainter(
      gl,
      'precision highp float; uniform sampler2D scene; varying vec2 uv; void main() { gl_FragColor = texture2D(scene, uv); }',
    );
    const texture = newTexture(gl, size);
    const framebuffer = newFramebuffer(gl, texture);
    gl.bindRenderbuffer(gl.RENDERBUFFER, gl.createRenderbuffer());
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_STENCIL, size, size);
    gl.framebufferRenderbuffer(
      gl.FRAMEBUFFER,
      gl.DEPTH_STENCIL_ATTACHMENT,
      gl.RENDERBUFFER,
      gl.getParameter(gl.RENDERBUFFER_BINDING),
    );
    const capture = record(gl, () => {
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 2, size - 2, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.of(1, 2, 3, 4));
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
      gl.clear(gl.DEPTH_BUFFER_BIT);
      gl.enable(gl.DEPTH_TEST);
      paint({ color: [10, 20, 30, 255], z: -0.5 });
      paint({ z: 0.5 });
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
      gl.stencilFunc(gl.ALWAYS, 5, 255);
      gl.stencilOp(gl.KEEP, gl.INCR, gl.REPLACE);
      gl.enable(gl.STENCIL_TEST);
      show();
      paint({ z: 0.5 });
    });
    const [replayer, [, lastInPass, post]] = [replay(capture), drawIds(capture)];
    const follow = (address, upTo?) => pixelHistory(replayer, { x: 2, y: 1, address, upTo });

    const [{ command, after, sources }] = (await follow(undefined)).events;
    expect([command, after]).toEqual([post, [10, 20, 30, 255]]);
    expect(sources).toMatchObject([{ uniform: 'scene', writtenBy: lastInPass, pass: 0 }]);
    expect((await follow(sources[0].address, sources[0].writtenBy)).events).toMatchObject([
      { kind: 'upload', before: [0, 0, 0, 0], after: [1, 2, 3, 4] },
      { kind: 'draw', outcome: 'written' },
      { kind: 'draw', outcome: 'depth', after },
    ]);
    const depth = await follow({ object: idsOf(capture, 'renderbuffer')[0] });
    expect(outcomes(depth)).toEqual(['written', 'written', 'depth']);
    expect(depth.events[2].after[0]).toBeCloseTo(0.25, 4);
    expect((await follow({ object: 0, aspect: 'stencil' })).events.map((event) => event.after)).toEqual([[5], [6]]);
    expect(verify(replayer).matches).toBe(true);

    await expect(pixelHistory(replayer, { x: size, y: 0 })).rejects.toThrow('outside the canvas: x runs from 0 to 15');
    await expect(follow({ object: 999 })).rejects.toThrow('no object 999');
    await expect(follow({ ...sources[0].address, aspect: 'depth' })).rejects.toThrow('no depth in texture');
    await expect(follow(undefined, 999)).rejects.toThrow('no command 999');
  });

  test('covers instances and multi-draws, survives a deleted program, and names a refused draw', async () => {
    const gl = newContext(version, {}, size);
    const instancing = gl.getExtension('ANGLE_instanced_arrays');
    const multi = gl.getExtension('WEBGL_multi_draw');
    const paint = quadPainter(gl);
    paint({ box: [0, 8, 8, 16], color: [1, 1, 1, 1] });
    gl.deleteProgram(paint.program);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE);
    const capture = record(gl, () => {
      if (instancing) instancing.drawArraysInstancedANGLE(gl.TRIANGLE_STRIP, 0, 4, 3);
      else gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, 3);
      gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0);
      multi.multiDrawArraysWEBGL(gl.TRIANGLE_STRIP, [0, 4], 0, [4, 4], 0, 2);
    });
    const replayer = replay(capture);
    const { events, notes } = await pixelHistory(replayer, { x: 1, y: 2 });
    expect(events.map(({ after }) => after[0])).toEqual([4, 6]);
    expect(notes).toEqual([expect.stringContaining('has no index buffer')]);
    expect((await pixelHistory(replayer, { x: 1, y: 12 })).events).toEqual([]);
  });
});

test('follows integer, float and multisampled attachments, blits and rasterizer discard', async () => {
  const gl = newContext(2, {}, size);
  gl.getExtension('EXT_color_buffer_float');
  const indexed = gl.getExtension('OES_draw_buffers_indexed');
  const plain = quadPainter(gl);
  const both = quadPainter(
    gl,
    `#version 300 es
    precision highp float; uniform vec4 color; layout(location = 0) out highp ivec2 id; layout(location = 1) out vec4 light;
    void main() { id = ivec2(-7, 70000); light = color * 300.0; }`,
  );
  const textures = [gl.RG32I, gl.RGBA32F].map((format) => {
    const texture = newTexture(gl);
    gl.texStorage2D(gl.TEXTURE_2D, 1, format, size, size);
    return texture;
  });
  const targets = newFramebuffer(gl, ...textures);
  const multisampled = newFramebuffer(gl);
  gl.bindRenderbuffer(gl.RENDERBUFFER, gl.createRenderbuffer());
  gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, gl.RGBA8, size, size);
  gl.framebufferRenderbuffer(
    gl.FRAMEBUFFER,
    gl.COLOR_ATTACHMENT0,
    gl.RENDERBUFFER,
    gl.getParameter(gl.RENDERBUFFER_BINDING),
  );
  const capture = record(gl, () => {
    gl.bindFramebuffer(gl.FRAMEBUFFER, targets);
    gl.drawBuffers([gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1]);
    gl.clearBufferfv(gl.COLOR, 1, [NaN, Infinity, -1, 0]);
    gl.beginQuery(gl.ANY_SAMPLES_PASSED, gl.createQuery());
    indexed.colorMaskiOES(1, false, false, false, false);
    both();
    gl.endQuery(gl.ANY_SAMPLES_PASSED);
    gl.colorMask(true, true, true, true);
    enabling(gl, gl.RASTERIZER_DISCARD, both);
    gl.drawBuffers([gl.NONE, gl.COLOR_ATTACHMENT1]);
    both();
    gl.bindFramebuffer(gl.FRAMEBUFFER, multisampled);
    // It reaches one sample of the pixel, and not its centre.
    plain({ box: [0, 0, 4.25, size] });
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
    const blit = (width) => gl.blitFramebuffer(0, 0, width, size, 0, 0, width, size, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    blit(2);
    gl.scissor(0, 0, 1, 1);
    enabling(gl, gl.SCISSOR_TEST, () => blit(size));
    blit(size);
  });
  const replayer = replay(capture);
  const follow = (object) => pixelHistory(replayer, { x: 4, y: 4, address: { object } });
  const [first, second] = analyse(capture).passes[0].target.attachments;
  const [ids, light] = [await follow(first.object), await follow(second.object)];
  expect(outcomes(ids)).toEqual(['written', 'discarded', 'masked']);
  expect(ids.events[2].after).toEqual([-7, 70000]);
  expect(outcomes(light)).toEqual(['written', 'masked', 'discarded', 'written']);
  expect(light.events[3]).toMatchObject({ before: [NaN, Infinity, -1, 0], after: [300, 300, 300, 300] });
  const [edge] = (await follow(idsOf(capture, 'renderbuffer')[0])).events;
  expect(edge.after[0]).toBeCloseTo(64, -1);
  expect((await follow(0)).events).toMatchObject([
    { kind: 'blit', outcome: 'scissor' },
    { kind: 'blit', outcome: 'written', after: edge.after, sources: [{ writtenBy: edge.command, pass: 1 }] },
  ]);
});

test('tells apart faces, levels, layers and views', async () => {
  const gl = newContext(2, {}, size);
  const multiview = gl.getExtension('OVR_multiview2');
  const paint = quadPainter(gl);
  const [cube, array] = [gl.createTexture(), gl.createTexture()];
  gl.bindTexture(gl.TEXTURE_CUBE_MAP, cube);
  gl.texStorage2D(gl.TEXTURE_CUBE_MAP, 2, gl.RGBA8, size * 2, size * 2);
  gl.bindTexture(gl.TEXTURE_2D_ARRAY, array);
  gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, gl.R8, size, size, 3);
  newFramebuffer(gl);
  const point = [gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0] as const;
  const capture = record(gl, () => {
    for (const face of [0, 1]) {
      gl.framebufferTexture2D(...point, gl.TEXTURE_CUBE_MAP_POSITIVE_X + face, cube, 1);
      paint({ box: [0, 8, 8, 16], color: [face + 1, 0, 0, 0] });
    }
    gl.framebufferTextureLayer(...point, array, 0, 2);
    paint({ color: [3, 0, 0, 0] });
    gl.colorMask(false, true, true, true);
    paint();
    gl.colorMask(true, true, true, true);
    multiview?.framebufferTextureMultiviewOVR(...point, array, 0, 0, 2);
    if (multiview) gl.clear(gl.COLOR_BUFFER_BIT);
  });
  const [replayer, { passes }] = [replay(capture), analyse(capture)];
  const follow = async (pass, more?) => {
    const address = { ...passes[pass].target.attachments[0], ...more };
    return (await pixelHistory(replayer, { x: 1, y: 1, address })).events.map(
      ({ outcome, after }) => `${outcome} ${after[0]}`,
    );
  };
  expect(await follow(1)).toEqual(['written 2']);
  expect(await follow(1, { level: 0 })).toEqual([]);
  expect(await follow(2)).toEqual(['written 3', 'masked 3']);
  expect(await follow(2, { layer: 1 })).toEqual(multiview ? ['written 0'] : []);
});
