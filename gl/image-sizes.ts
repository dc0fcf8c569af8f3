/** The arithmetic of images: their mip levels, and the bytes that a transfer spans. */
import { GL } from './constants.ts';
import type { ImageShape } from './state/types.ts';

export const isPowerOfTwo = (size: number): boolean => (size & (size - 1)) === 0;

/** The image that lies `steps` levels below another. The layers of an array do not shrink. */
export function mipOf(base: ImageShape, steps: number): ImageShape {
  const halved = (size: number): number => Math.max(1, size >> steps);
  const { target, internalFormat, type } = base;
  const depth = target === GL.TEXTURE_3D ? halved(base.depth) : base.depth;
  return {
    target,
    level: base.level + steps,
    width: halved(base.width),
    height: halved(base.height),
    depth,
    internalFormat,
    type,
  };
}

export function levelCount({ target, width, height, depth }: ImageShape): number {
  return 32 - Math.clz32(Math.max(width, height, target === GL.TEXTURE_3D ? depth : 1));
}

/** The pixel store settings that apply to one transfer. */
export type Layout = Record<'alignment' | 'rowLength' | 'pixels' | 'rows' | 'imageHeight' | 'images', number>;

/** `setting` takes a name without its PACK_ or UNPACK_. Only a transfer with a depth has images to skip. */
export function transferLayout(setting: (name: string) => number, hasDepth: boolean): Layout {
  return {
    alignment: setting('ALIGNMENT'),
    rowLength: setting('ROW_LENGTH'),
    pixels: setting('SKIP_PIXELS'),
    rows: setting('SKIP_ROWS'),
    imageHeight: hasDepth ? setting('IMAGE_HEIGHT') : 0,
    images: hasDepth ? setting('SKIP_IMAGES') : 0,
  };
}

/** The bytes from the start of the data to the end of the last pixel, skipped ones included. */
export function transferBytes(
  { alignment, rowLength, pixels, rows, imageHeight, images }: Layout,
  { width, height, depth }: Pick<ImageShape, 'width' | 'height' | 'depth'>,
  pixelBytes: number,
): number {
  if (width <= 0 || height <= 0 || depth <= 0) return 0;
  const row = Math.ceil(((rowLength || width) * pixelBytes) / alignment) * alignment;
  return ((images + depth - 1) * (imageHeight || height) + rows + height - 1) * row + (pixels + width) * pixelBytes;
}
