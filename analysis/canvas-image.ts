import type { Capture, Pixels } from '../capture/model.ts';

/** The canvas as its toDataURL() gives it, except that colour under an alpha of 0 is kept: the browser shows it. */
export function canvasImage({ finalImage, context, about }: Capture): Pixels {
  if (about.cutShort) throw new Error(about.cutShort);
  if (!finalImage) throw new Error('The canvas could not be read.');
  const { alpha, premultipliedAlpha } = context.attributes;
  const rgba = Uint8ClampedArray.from(finalImage.rgba);
  for (let at = 0; at < rgba.length; at += 4) {
    if (alpha === false) rgba[at + 3] = 255;
    const opacity = rgba[at + 3];
    if (!premultipliedAlpha || opacity === 0 || opacity === 255) continue;
    for (let channel = at; channel < at + 3; channel++) rgba[channel] = (rgba[channel] * 255) / opacity;
  }
  return { ...finalImage, rgba: new Uint8Array(rgba.buffer) };
}
