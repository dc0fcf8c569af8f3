/** What the Textures tab asks of the replay. */
import { encodePng } from '../../capture/png.ts';
import { whole } from '../../readback/surface.ts';
import type { ImageRequest, JobContext } from '../session/replay/jobs.ts';
import { layoutOf, paint, type ExactImage, type Look } from './look.ts';

/** Few enough that handing them to the page makes a short task. */
const texelsPerBand = 2 ** 21;

/** Some rows of an image from `row` up, and the height of the whole. */
async function imageBand(
  { replayTo }: JobContext,
  { command, address, row }: ImageRequest & { row: number },
): Promise<ExactImage & { fullHeight: number }> {
  const replayer = await replayTo(command);
  const { width, height: fullHeight } = replayer.surfaceOf(address).image;
  const { format, aspect } = replayer.formatOf(address);
  const height = Math.min(fullHeight - row, Math.ceil(texelsPerBand / width));
  const texels = replayer.readRect(address, { x: 0, y: row, width, height });
  return { texels, layout: layoutOf(format, aspect), fullHeight };
}

async function imagePng(
  { replayTo }: JobContext,
  { command, address, look }: ImageRequest & { look: Look },
): Promise<Blob> {
  const replayer = await replayTo(command);
  const { format, aspect } = replayer.formatOf(address);
  const texels = replayer.read(address);
  const pixels = paint({ texels, layout: layoutOf(format, aspect) }, look, { ...whole(texels), step: 1 });
  const length = pixels.width * 4;
  for (let top = 0, bottom = pixels.height - 1; look.flip && top < bottom; top++, bottom--) {
    const row = pixels.rgba.slice(top * length, (top + 1) * length);
    pixels.rgba.copyWithin(top * length, bottom * length, (bottom + 1) * length).set(row, bottom * length);
  }
  return new Blob([encodePng(pixels)], { type: 'image/png' });
}

export const textureJobs = { imageBand, imagePng };
