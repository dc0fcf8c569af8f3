import type { Pixels } from '../../../capture/model.ts';
import { comparePixels } from '../../../replay/verify.ts';

/** The image in grey, with what differs in magenta. A pixel that the reference does not have differs. */
export function differenceImage(image: Pixels, reference: Pixels | undefined, threshold: number): Pixels {
  const { width, height } = image;
  const rgba = image.rgba.map((value) => value ^ 128);
  const shared = Math.min(width, reference?.width ?? 0) * 4;
  for (let y = 0; reference && y < Math.min(height, reference.height); y++) {
    rgba.set(reference.rgba.subarray(y * reference.width * 4).subarray(0, shared), y * width * 4);
  }
  const limit = reference?.width === width && reference.height === height ? threshold : Math.min(threshold, 127);
  return comparePixels(image, { width, height, rgba }, limit).difference ?? dimmed(image);
}

function dimmed({ width, height, rgba }: Pixels): Pixels {
  const grey = (at: number): number => (rgba[at] + rgba[at + 1] + rgba[at + 2]) / 10;
  return { width, height, rgba: rgba.map((_, at) => (at % 4 === 3 ? 255 : grey(at - (at % 4)))) };
}
