import { convertIndexedToRgb, decode, encode } from 'fast-png';
import type { EncodedPicture, Pixels } from './model.ts';

const mostPixels = 2 ** 28;

export function encodePng({ width, height, rgba }: Pixels): Uint8Array<ArrayBuffer> {
  return encode({ width, height, data: rgba, channels: 4, depth: 8 }) as Uint8Array<ArrayBuffer>;
}

/** Any PNG as 8-bit RGBA, with no colour management. Throws where the bytes are no PNG. */
export function decodePng(bytes: Uint8Array): Pixels {
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes.length < 24 || header.getUint32(0) !== 0x89504e47) throw new Error('This file is not a PNG image.');
  if (header.getUint32(16) * header.getUint32(20) > mostPixels) {
    throw new Error(`This PNG image is too large: the limit is ${mostPixels} pixels.`);
  }
  const png = decode(bytes, { checkCrc: true });
  const { width, height, palette, transparency } = png;
  const data = palette && png.channels === 1 ? convertIndexedToRgb(png) : png.data;
  const [channels, depth] = data === png.data ? [png.channels, png.depth] : [data.length / (width * height), 8];
  if (channels === 4 && depth === 8) return { width, height, rgba: new Uint8Array(data) };

  const largest = 2 ** depth - 1;
  const rowLength = depth < 8 ? Math.ceil((width * depth) / 8) : width * channels;
  const sample = (x: number, y: number, channel: number): number =>
    depth < 8
      ? (data[y * rowLength + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) & 7))) & largest
      : data[y * rowLength + x * channels + channel];
  const rgba = new Uint8Array(width * height * 4);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let channel = 0; channel < 3; channel++) {
        rgba[at++] = Math.round((sample(x, y, channels < 3 ? 0 : channel) * 255) / largest);
      }
      const keyedOut = !palette && transparency?.every((key, channel) => sample(x, y, channel) === key);
      rgba[at++] = channels % 2 === 0 ? Math.round((sample(x, y, channels - 1) * 255) / largest) : keyedOut ? 0 : 255;
    }
  }
  return { width, height, rgba };
}

export function dataUrl(image: Pixels | EncodedPicture): string {
  const { mime, bytes } = 'rgba' in image ? { mime: 'image/png', bytes: encodePng(image) } : image;
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192) {
    binary += String.fromCharCode.apply(null, bytes.subarray(at, at + 8192) as unknown as number[]);
  }
  return `data:${mime};base64,${btoa(binary)}`;
}
