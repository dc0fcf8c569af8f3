/** Textures, renderbuffers and the canvas, with what they held. All of it expects default state and plain unpacking. */
import type { Contents, DrawingBuffer, Image, Texels } from '../../capture/model.ts';
import { compressedBytes, compressedFormats } from '../../gl/compressed-formats.ts';
import { GL } from '../../gl/constants.ts';
import { formatOf, type Format } from '../../gl/formats.ts';
import { textureSlot } from '../../gl/state/lookup.ts';
import { isLayered } from '../../gl/targets.ts';
import { attachmentPoint } from '../../readback/surface.ts';
import { isUniform, layerOf, uploadData } from '../../readback/texels.ts';
import { webgl1TextureFormat } from '../../readback/write.ts';
import { hasUnreadMips, sizeOf } from '../images.ts';
import type { Script } from './script.ts';
import { stringLiteral } from './syntax.ts';

/** Paints into the bound framebuffer. */
function paintContents(script: Script, format: Format, { color, depth, stencil }: Contents, layer = 0): void {
  if (color) {
    const source = script.version === 2 ? format : webgl1TextureFormat(format);
    const upload = [source.internalFormat, source.format, source.types[0]].map((value) => script.enum(value));
    const isInteger = format.kind === 'int' || format.kind === 'uint';
    script.helper(
      isInteger ? 'blitColor' : 'paintColor',
      color.width,
      color.height,
      ...upload,
      uploadData(color, source),
    );
  }
  const fill = (texels: Texels, aspect: 'Depth' | 'Stencil', bit: number, usual: number): void => {
    if (!isUniform(texels)) return script.helper(`paint${aspect}`, texels.width, texels.height, texels.data);
    script.call(`clear${aspect}`, texels.data[0]);
    script.call('clear', bit);
    if (texels.data[0] !== usual) script.call(`clear${aspect}`, usual);
  };
  if (depth) fill(layerOf(depth, layer), 'Depth', GL.DEPTH_BUFFER_BIT, 1);
  if (stencil) fill(layerOf(stencil, layer), 'Stencil', GL.STENCIL_BUFFER_BIT, 0);
  for (const slot of ['ARRAY_BUFFER_BINDING', textureSlot(GL.TEXTURE_2D, 0)])
    script.slots[slot] = { opaque: 'changed' };
  delete script.slots.VIEWPORT;
}

/** For what cannot be uploaded: a renderbuffer, depth or stencil. */
function paintImage(script: Script, id: number, image: Image): void {
  const { target, level, width, height, contents = {} } = image;
  const [format, object] = [formatOf(image), { object: id }];
  if (!format || !(contents.depth || contents.stencil || (contents.color && target === GL.RENDERBUFFER))) return;
  const point = [GL.FRAMEBUFFER, attachmentPoint(format)];
  script.withSpare('Framebuffer', (framebuffer) => {
    script.call('bindFramebuffer', GL.FRAMEBUFFER, framebuffer);
    for (let layer = 0; layer < image.depth; layer++) {
      if (target === GL.RENDERBUFFER) script.call('framebufferRenderbuffer', ...point, target, object);
      else if (isLayered(target)) script.call('framebufferTextureLayer', ...point, object, level, layer);
      else script.call('framebufferTexture2D', ...point, target, object, level);
      if (script.version === 2 || contents.color) {
        paintContents(script, format, contents, layer);
        continue;
      }
      // WebGL1 promises no framebuffer without colour.
      script.withSpare('Texture', (texture) => {
        script.call('bindTexture', GL.TEXTURE_2D, texture);
        script.call('texImage2D', GL.TEXTURE_2D, 0, GL.RGBA, width, height, 0, GL.RGBA, GL.UNSIGNED_BYTE, null);
        script.call('framebufferTexture2D', GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.TEXTURE_2D, texture, 0);
        script.call('bindTexture', GL.TEXTURE_2D, null);
        paintContents(script, format, contents);
      });
    }
  });
}

/** With `isAllocated`, only what has contents is written. */
function uploadImage(script: Script, image: Image, isAllocated: boolean): void {
  const { target, level, internalFormat, contents } = image;
  const { suffix, size } = sizeOf(image);
  const region = [target, level, ...size.map(() => 0), ...size];
  const [compressed, format] = [compressedFormats.get(internalFormat), formatOf(image)];
  if (compressed) {
    const blocks = contents?.compressed ?? new Uint8Array(compressedBytes(compressed, image));
    if (isAllocated) script.call(`compressedTexSubImage${suffix}`, ...region, internalFormat, blocks);
    else script.call(`compressedTexImage${suffix}`, target, level, internalFormat, ...size, 0, blocks);
  } else if (format) {
    const source = [format.format, format.types[0], contents?.color ? uploadData(contents.color, format) : null];
    if (!isAllocated) script.call(`texImage${suffix}`, target, level, internalFormat, ...size, 0, ...source);
    else if (contents?.color) script.call(`texSubImage${suffix}`, ...region, ...source);
  }
}

export function bindTexture(script: Script, target: number, id: number): void {
  script.call('bindTexture', target, (script.slots[textureSlot(target, 0)] = { object: id }));
}

/** Leaves the texture bound. */
export function fillTexture(script: Script, id: number, target: number): void {
  const { images = [], state } = script.capture.objects[id];
  bindTexture(script, target, id);
  const [levels, base] = [Number(state.TEXTURE_IMMUTABLE_LEVELS ?? 0), images.find(({ level }) => level === 0)];
  if (levels > 0 && base)
    script.call(`texStorage${sizeOf(base).suffix}`, target, levels, base.internalFormat, ...sizeOf(base).size);
  for (const image of images) if (image.level === 0) uploadImage(script, image, levels > 0);
  const generates = hasUnreadMips(script.capture, id);
  if (generates) script.call('generateMipmap', target);
  for (const image of images) if (image.level > 0) uploadImage(script, image, levels > 0 || generates);

  for (const image of images.filter(({ contents }) => contents?.depth || contents?.stencil)) {
    // A level above the base can be attached only while the chain is whole.
    const setLevels = (first: number, last: number): void => {
      if (image.level === 0 || levels > 0 || script.version === 1) return;
      script.call('texParameteri', target, GL.TEXTURE_BASE_LEVEL, first);
      script.call('texParameteri', target, GL.TEXTURE_MAX_LEVEL, last);
    };
    setLevels(image.level, image.level);
    script.call('bindTexture', target, null);
    paintImage(script, id, image);
    bindTexture(script, target, id);
    setLevels(0, 1000);
  }
}

export function fillRenderbuffer(script: Script, id: number): void {
  const [image] = script.capture.objects[id].images ?? [];
  script.call('bindRenderbuffer', GL.RENDERBUFFER, (script.slots.RENDERBUFFER_BINDING = { object: id }));
  if (!image) return;
  const storage = [image.internalFormat, image.width, image.height];
  if (image.samples) script.call('renderbufferStorageMultisample', GL.RENDERBUFFER, image.samples, ...storage);
  else script.call('renderbufferStorage', GL.RENDERBUFFER, ...storage);
  paintImage(script, id, image);
}

export function shapeCanvas(
  script: Script,
  from: DrawingBuffer,
  { width, height, format, colorSpace = 'srgb' }: DrawingBuffer,
): void {
  if (width !== from.width) script.lines.push(`canvas.width = ${Number(width)};`);
  if (height !== from.height) script.lines.push(`canvas.height = ${Number(height)};`);
  if (colorSpace !== (from.colorSpace ?? 'srgb'))
    script.lines.push(`gl.drawingBufferColorSpace = ${stringLiteral(colorSpace)};`);
  if (format !== from.format) script.call('drawingBufferStorage', format ?? GL.RGBA8, width, height);
}

export function fillCanvas(script: Script, shape: DrawingBuffer, contents: Contents): void {
  const usual = script.capture.context.attributes.alpha === false ? GL.RGB8 : GL.RGBA8;
  const format = formatOf({ internalFormat: shape.format ?? usual });
  if (format) paintContents(script, format, contents);
}
