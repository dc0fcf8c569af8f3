/** Runs of calls that end in a draw. Each mends only part of what random calls may have broken, so most draws paint. */
import { GL } from '../../../gl/constants.ts';
import { programSources } from './shaders.ts';
import { vertexCount, type BuiltProgram, type Caller } from './caller.ts';
import { makeBuffer, makeProgram, makeTexture, randomFloats } from './resources.ts';

const kept = new WeakMap<Caller, Map<string, unknown>>();

/** The object last made for a purpose, so that resources outlive many draws. */
function reuse(caller: Caller, purpose: string, make: () => unknown): unknown {
  if (!kept.has(caller)) kept.set(caller, new Map());
  const objects = kept.get(caller);
  if (!objects.has(purpose) || caller.isDeleted(objects.get(purpose)) || caller.dice.chance(0.15))
    objects.set(purpose, make());
  return objects.get(purpose);
}

export function resetPixelStore(caller: Caller): void {
  caller.call('pixelStorei', GL.UNPACK_FLIP_Y_WEBGL, false);
  caller.call('pixelStorei', GL.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
  if (caller.version === 1) return;
  caller.call('bindBuffer', GL.PIXEL_UNPACK_BUFFER, null);
  for (const name of ['ROW_LENGTH', 'IMAGE_HEIGHT', 'SKIP_PIXELS', 'SKIP_ROWS'])
    caller.call('pixelStorei', GL[`UNPACK_${name}`], 0);
}

export function clearTheWay(caller: Caller): void {
  caller.call('bindFramebuffer', GL.FRAMEBUFFER, caller.dice.chance(0.7) ? null : caller.anyObject('framebuffer'));
  caller.call('viewport', 0, 0, 16, 16);
  caller.call('colorMask', true, true, true, true);
  for (const name of ['SCISSOR_TEST', 'STENCIL_TEST', 'DEPTH_TEST', 'CULL_FACE', 'RASTERIZER_DISCARD']) {
    if (caller.dice.chance(0.6)) caller.call('disable', GL[name]);
  }
}

function feedAttributes(caller: Caller): void {
  const { dice } = caller;
  if (dice.chance(0.4))
    caller.call(
      'bindVertexArray',
      dice.chance(0.3) ? caller.call('createVertexArray') : caller.anyObject('vertexArray'),
    );
  caller.call(
    'bindBuffer',
    GL.ARRAY_BUFFER,
    reuse(caller, 'vertices', () => makeBuffer(caller, GL.ARRAY_BUFFER, randomFloats(caller, vertexCount * 6))),
  );
  if (dice.chance(0.3)) caller.call('bufferSubData', GL.ARRAY_BUFFER, 4 * dice.below(12), randomFloats(caller, 6));
  [2, 4].forEach((size, index) => {
    caller.call('vertexAttribPointer', index, size, GL.FLOAT, false, 24, index * 8);
    caller.call(index === 0 || dice.chance(0.8) ? 'enableVertexAttribArray' : 'disableVertexAttribArray', index);
  });
  caller.call('vertexAttribDivisor', 0, 0);
  if (dice.chance(0.7))
    caller.carefully(() => [2, 3, 4, 5].forEach((index) => caller.call('disableVertexAttribArray', index)));
  const indices = (): Uint16Array => Uint16Array.from(dice.list(12, () => dice.below(vertexCount)));
  caller.call(
    'bindBuffer',
    GL.ELEMENT_ARRAY_BUFFER,
    reuse(caller, 'indices', () => makeBuffer(caller, GL.ELEMENT_ARRAY_BUFFER, indices())),
  );
}

function feedProgram(caller: Caller, { program, source, locations }: BuiltProgram): void {
  const { dice } = caller;
  caller.call('useProgram', program);
  for (const { name, location } of locations)
    if (source.uniforms[name] && dice.chance(0.4)) caller.improvise(source.uniforms[name], location);
  Object.entries(source.samplers ?? {}).forEach(([name, target], unit) => {
    caller.call('uniform1i', locations.find((entry) => entry.name === name).location, unit);
    caller.call('activeTexture', GL.TEXTURE0 + unit);
    if (dice.chance(0.7))
      caller.call(
        'bindTexture',
        GL[target],
        reuse(caller, name, () => makeTexture(caller, GL[target])),
      );
  });
  if (!source.hasBlock) return;
  const [point, buffer] = [
    dice.below(2),
    reuse(caller, 'block', () => makeBuffer(caller, GL.UNIFORM_BUFFER, randomFloats(caller, 128))),
  ];
  caller.call('uniformBlockBinding', program, 0, point);
  if (dice.chance(0.5)) caller.call('bindBufferBase', GL.UNIFORM_BUFFER, point, buffer);
  else caller.call('bindBufferRange', GL.UNIFORM_BUFFER, point, buffer, 256 * dice.below(2), 128);
  if (dice.chance(0.5)) caller.call('bufferSubData', GL.UNIFORM_BUFFER, 4 * dice.below(20), randomFloats(caller, 4));
}

function liveProgram(caller: Caller, fits: (built: BuiltProgram) => boolean = () => true): BuiltProgram | undefined {
  return caller.dice.pick(caller.programs.filter((built) => !caller.isDeleted(built.program) && fits(built)).slice(-3));
}

export function draw(caller: Caller): void {
  const { dice } = caller;
  if (dice.chance(0.7)) clearTheWay(caller);
  feedProgram(caller, liveProgram(caller) ?? makeProgram(caller));
  feedAttributes(caller);
  for (let count = 1 + dice.below(2); count > 0; count--) {
    const mode = dice.chance(0.75) ? GL.TRIANGLES : dice.below(7);
    const ways = [
      ['drawArrays', mode, dice.below(4), 6],
      ['drawElements', mode, 6, GL.UNSIGNED_SHORT, 2 * dice.below(4)],
      ['drawArraysInstanced', mode, 0, 6, 2],
      ['drawElementsInstanced', mode, 6, GL.UNSIGNED_SHORT, 0, 2],
      ['multiDrawArrays', mode, [0, 6], 0, [3, 6], 0, 2],
    ] as const;
    caller.call(...dice.pick(ways.filter(([name]) => caller.nameOf(name))));
  }
}

/** `between` runs while the feedback is active. */
export function drawWithFeedback(caller: Caller, between: () => void): void {
  const { dice } = caller;
  if (caller.version === 1) return;
  feedProgram(
    caller,
    liveProgram(caller, ({ source }) => !!source.varyings) ?? makeProgram(caller, programSources.at(-1)),
  );
  feedAttributes(caller);
  if (dice.chance(0.5))
    caller.call(
      'bindTransformFeedback',
      GL.TRANSFORM_FEEDBACK,
      reuse(caller, 'feedback', () => caller.call('createTransformFeedback')),
    );
  const buffer = reuse(caller, 'recorded', () =>
    makeBuffer(caller, GL.TRANSFORM_FEEDBACK_BUFFER, new Float32Array(256)),
  );
  caller.call('bindBufferBase', GL.TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
  caller.call('beginTransformFeedback', GL.TRIANGLES);
  caller.call('drawArrays', GL.TRIANGLES, 0, 6);
  between();
  if (dice.chance(0.5)) {
    caller.call('pauseTransformFeedback');
    between();
    caller.call('resumeTransformFeedback');
  }
  caller.call('endTransformFeedback');
  if (dice.chance(0.7)) caller.call('bindBufferBase', GL.TRANSFORM_FEEDBACK_BUFFER, 0, null);
}

export function blit(caller: Caller): void {
  if (caller.version === 1) return;
  caller.call('bindFramebuffer', GL.READ_FRAMEBUFFER, caller.anyObject('framebuffer'));
  caller.call('bindFramebuffer', GL.DRAW_FRAMEBUFFER, caller.dice.chance(0.5) ? null : caller.anyObject('framebuffer'));
  caller.call('blitFramebuffer', 0, 0, 8, 8, 0, 0, 8, caller.dice.pick([8, 8, 16]), GL.COLOR_BUFFER_BIT, GL.NEAREST);
}
