/** Runs of calls that make whole resources, which single random calls would hardly ever do. */
import { GL } from '../../../gl/constants.ts';
import { formats, pixelBytes, pixelTypes, type Format } from '../../../gl/formats.ts';
import { imageTargets, isLayered } from '../../../gl/targets.ts';
import { typedArrays } from '../../../gl/values.ts';
import type { BuiltProgram, Caller } from './caller.ts';
import { programSources } from './shaders.ts';

const plainFormat = formats.find(({ name, types }) => name === 'RGBA' && types[0] === GL.UNSIGNED_BYTE);

export function enableExtension(caller: Caller, name: string): void {
  caller.carefully(() => {
    const extension = caller.call('getExtension', name);
    if (extension) caller.extensions.set(name, extension);
  });
}

export function linkProgram(caller: Caller, built: BuiltProgram): void {
  caller.call('linkProgram', built.program);
  // Half of the time the page forgets that its locations are now stale.
  if (built.locations.length > 0 && caller.dice.chance(0.5)) return;
  const names = Object.keys({ ...built.source.uniforms, ...built.source.samplers });
  built.locations = names.map((name) => ({
    name,
    location: caller.call('getUniformLocation', built.program, name) ?? null,
  }));
}

export function makeProgram(
  caller: Caller,
  source = caller.dice.pick(programSources.filter(({ version }) => version <= caller.version)),
): BuiltProgram {
  const built = { program: caller.call('createProgram'), source, locations: [] };
  caller.carefully(() => {
    for (const [type, text] of [
      [GL.VERTEX_SHADER, source.vertex],
      [GL.FRAGMENT_SHADER, source.fragment],
    ]) {
      const shader = caller.call('createShader', type);
      caller.call('shaderSource', shader, text);
      caller.call('compileShader', shader);
      caller.call('attachShader', built.program, shader);
    }
    ['position', 'color'].forEach((name, index) => caller.call('bindAttribLocation', built.program, index, name));
    if (source.varyings)
      caller.call('transformFeedbackVaryings', built.program, source.varyings, GL.INTERLEAVED_ATTRIBS);
    linkProgram(caller, built);
  });
  caller.programs.push(built);
  return built;
}

export function makeBuffer(caller: Caller, target: number, data: ArrayBufferView): unknown {
  const buffer = caller.call('createBuffer');
  caller.call('bindBuffer', target, buffer);
  caller.call('bufferData', target, data, caller.dice.pick([GL.STATIC_DRAW, GL.DYNAMIC_DRAW]));
  return buffer;
}

export function randomFloats({ dice }: Caller, length: number): Float32Array {
  return Float32Array.from(dice.list(length, () => dice.next() * 2 - 1));
}

/** Finite whatever the type: a half float stays below 1, and a packed float's exponent below its maximum. */
function texels(caller: Caller, { format }: Format, type: number, count: number): ArrayBufferView | null {
  if (format === GL.DEPTH_COMPONENT || format === GL.DEPTH_STENCIL) return null;
  const array = typedArrays[pixelTypes.get(type).array];
  const length = (count * pixelBytes(format, type)) / array.BYTES_PER_ELEMENT + 32;
  const most =
    type === GL.FLOAT ? 1 : array.BYTES_PER_ELEMENT === 1 ? 256 : array.BYTES_PER_ELEMENT === 2 ? 0x3c00 : 0x3c0;
  return array.from(caller.dice.list(length, () => caller.dice.next() * most));
}

function anyFormat({ dice, version }: Caller): Format {
  const fits = formats.filter(
    ({ sized, types }) => types.length > 0 && (sized === (version === 2) || dice.chance(0.1)),
  );
  return dice.chance(0.55) ? plainFormat : dice.pick(fits);
}

export function makeTexture(
  caller: Caller,
  target: number,
  side = caller.dice.pick([2, 3, 4, 8]),
  info = anyFormat(caller),
): unknown {
  const { dice } = caller;
  const texture = caller.call('createTexture');
  const [suffix, size] = isLayered(target) ? ['3D', [side, side, 2]] : ['2D', [side, side]];
  const type = dice.pick(info.types);
  const data = (): unknown => texels(caller, info, type, side * side * 2);
  caller.call('bindTexture', target, texture);
  const isImmutable = caller.version === 2 && info.sized && dice.chance(0.4);
  if (isImmutable) caller.call(`texStorage${suffix}`, target, 1 + dice.below(2), info.internalFormat, ...size);
  for (const face of imageTargets(target)) {
    if (isImmutable)
      caller.call(`texSubImage${suffix}`, face, 0, ...size.map(() => 0), ...size, info.format, type, data());
    else caller.call(`texImage${suffix}`, face, 0, info.internalFormat, ...size, 0, info.format, type, data());
  }
  if (dice.chance(0.4)) caller.call('generateMipmap', target);
  else if (dice.chance(0.85))
    caller.call('texParameteri', target, GL.TEXTURE_MIN_FILTER, dice.pick([GL.NEAREST, GL.LINEAR]));
  if (dice.chance(0.3)) caller.call('texParameteri', target, GL.TEXTURE_MAG_FILTER, GL.NEAREST);
  return texture;
}

/** Changes part of whatever 2D texture is bound. */
export function updateTexture(caller: Caller): void {
  const { dice } = caller;
  const [x, y] = [dice.below(2), dice.below(2)];
  dice.pick([
    () =>
      caller.call(
        'texSubImage2D',
        GL.TEXTURE_2D,
        0,
        x,
        y,
        1,
        1,
        GL.RGBA,
        GL.UNSIGNED_BYTE,
        texels(caller, plainFormat, GL.UNSIGNED_BYTE, 1),
      ),
    () =>
      caller.call(
        'texImage2D',
        GL.TEXTURE_2D,
        x,
        GL.RGBA,
        GL.RGBA,
        GL.UNSIGNED_BYTE,
        new ImageData(Uint8ClampedArray.from(dice.list(16, () => dice.below(256))), 2),
      ),
    () => caller.call('copyTexSubImage2D', GL.TEXTURE_2D, 0, 0, 0, x, y, 2, 2),
    () => caller.call('copyTexImage2D', GL.TEXTURE_2D, 0, dice.pick([GL.RGBA, GL.RGB]), x, y, 4, 4, 0),
    () =>
      caller.call(
        'compressedTexImage2D',
        GL.TEXTURE_2D,
        0,
        GL.COMPRESSED_RGB_S3TC_DXT1_EXT,
        4,
        4,
        0,
        Uint8Array.from(dice.list(8, () => dice.below(256))),
      ),
  ])();
}

function attachRenderbuffer(caller: Caller, attachment: number, format: number, side: number, samples: number): void {
  const renderbuffer = caller.call('createRenderbuffer');
  caller.call('bindRenderbuffer', GL.RENDERBUFFER, renderbuffer);
  if (samples > 0) caller.call('renderbufferStorageMultisample', GL.RENDERBUFFER, samples, format, side, side);
  else caller.call('renderbufferStorage', GL.RENDERBUFFER, format, side, side);
  caller.call('framebufferRenderbuffer', GL.FRAMEBUFFER, attachment, GL.RENDERBUFFER, renderbuffer);
}

export function makeFramebuffer(caller: Caller): void {
  const { dice, version } = caller;
  const [side, samples] = [8, version === 2 && dice.chance(0.2) ? 4 : 0];
  caller.call('bindFramebuffer', GL.FRAMEBUFFER, caller.call('createFramebuffer'));
  if (samples > 0) attachRenderbuffer(caller, GL.COLOR_ATTACHMENT0, GL.RGBA8, side, samples);
  else if (version === 2 && dice.chance(0.2)) {
    const texture = makeTexture(caller, dice.pick([GL.TEXTURE_3D, GL.TEXTURE_2D_ARRAY]), side);
    caller.call('framebufferTextureLayer', GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, texture, 0, dice.below(2));
  } else {
    const target = dice.chance(0.2) ? GL.TEXTURE_CUBE_MAP : GL.TEXTURE_2D;
    const texture = makeTexture(caller, target, side);
    caller.call(
      'framebufferTexture2D',
      GL.FRAMEBUFFER,
      GL.COLOR_ATTACHMENT0,
      dice.pick(imageTargets(target)),
      texture,
      0,
    );
  }
  if (samples === 0 && dice.chance(0.2)) {
    caller.call(
      'framebufferTexture2D',
      GL.FRAMEBUFFER,
      GL.COLOR_ATTACHMENT1,
      GL.TEXTURE_2D,
      makeTexture(caller, GL.TEXTURE_2D, side, plainFormat),
      0,
    );
    caller.call('drawBuffers', [GL.COLOR_ATTACHMENT0, GL.COLOR_ATTACHMENT1]);
  }
  if (dice.chance(0.3)) attachRenderbuffer(caller, GL.DEPTH_ATTACHMENT, GL.DEPTH_COMPONENT16, side, samples);
  else if (dice.chance(0.4))
    attachRenderbuffer(
      caller,
      GL.DEPTH_STENCIL_ATTACHMENT,
      version === 2 ? GL.DEPTH24_STENCIL8 : GL.DEPTH_STENCIL,
      side,
      samples,
    );
}
