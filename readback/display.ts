/** Turns exact texels into something to look at. */
import type { Pixels, Texels } from '../capture/model.ts';
import type { Format } from '../gl/formats.ts';
import { GL } from '../gl/constants.ts';
import type { Aspect } from './surface.ts';
import { unitOf } from './texels.ts';

/** The values that show as black and as white. Depth, stencil and integers have no natural range, so theirs is fitted. */
function displayRange({ data, channels }: Texels, format: Format, aspect: Aspect): [number, number] {
  if (aspect === 'color' && format.kind !== 'int' && format.kind !== 'uint') {
    return [format.kind === 'snorm' ? -unitOf(format) : 0, unitOf(format)];
  }
  let [low, high] = aspect === 'depth' ? [1, 0] : [0, 1];
  for (let index = 0; index < data.length; index++) {
    // The far plane would flatten the rest of a depth picture, and alpha is not shown for integers.
    if (aspect === 'depth' ? data[index] >= 1 : index % channels === 3) continue;
    low = Math.min(low, data[index]);
    high = Math.max(high, data[index]);
  }
  if (aspect !== 'depth') return [low, high];
  return high > low ? [low, Math.min(1, high + (high - low) / 8)] : [0, 1];
}

/** For red, green, blue and alpha: the stored channel that shows there, or -1. */
export function channelSources(format: Format, aspect: Aspect): number[] {
  if (aspect !== 'color' || format.format === GL.LUMINANCE || format.format === GL.ALPHA) return [0, 0, 0, -1];
  if (format.format === GL.LUMINANCE_ALPHA) return [0, 0, 0, 1];
  const hasAlpha = format.kind !== 'int' && format.kind !== 'uint';
  return [0, 1, 2, hasAlpha ? 3 : -1].map((channel) => format.channels.indexOf(channel));
}

/** The first layer as 8-bit RGBA, top row first. An RGBA8 image keeps its exact values. */
export function toPixels(texels: Texels, format: Format, aspect: Aspect): Pixels {
  const { width, height, channels, data } = texels;
  const rgba = new Uint8ClampedArray(width * height * 4);
  const [low, high] = displayRange(texels, format, aspect);
  const scale = 255 / (high - low);
  const sources = channelSources(format, aspect);
  const isAsStored = low === 0 && high === 255 && sources[3] === 3;
  for (let y = 0; y < height; y++) {
    const from = (height - 1 - y) * width * channels;
    const to = y * width * 4;
    if (isAsStored) {
      rgba.set(data.subarray(from, from + width * 4), to);
      continue;
    }
    sources.forEach((source, channel) => {
      const absent = channel === 3 ? 255 : 0;
      for (let x = 0; x < width; x++) {
        rgba[to + x * 4 + channel] = source < 0 ? absent : (data[from + x * channels + source] - low) * scale;
      }
    });
  }
  return { width, height, rgba: new Uint8Array(rgba.buffer) };
}
