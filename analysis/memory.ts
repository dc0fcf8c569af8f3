/** The memory that objects take, estimated from their shapes. Drivers pad and compress as they please. */
import { compressedBytes, compressedFormats } from '../gl/compressed-formats.ts';
import { formatOf } from '../gl/formats.ts';
import { bufferSize } from '../gl/state/lookup.ts';
import type { ImageShape, State } from '../gl/state/types.ts';
import { DefaultObject } from '../gl/values.ts';

export function imageBytes(image: ImageShape): number {
  const compressed = compressedFormats.get(image.internalFormat);
  if (compressed) return compressedBytes(compressed, image);
  return image.width * image.height * image.depth * (formatOf(image)?.bytes ?? 0) * (image.samples || 1);
}

const depthStencilBytes = 4;

export function objectBytes(state: State, id: number): number {
  const facts = state.object(id);
  if (!facts) return 0;
  if (facts.kind === 'buffer') return bufferSize(state, id);
  const bytes = facts.images.reduce((sum, image) => sum + imageBytes(image), 0);
  const { depth, stencil } = state.context.attributes;
  if (id !== DefaultObject.framebuffer || !(depth || stencil)) return bytes;
  const [{ width, height, samples }] = facts.images;
  return bytes + width * height * (samples || 1) * depthStencilBytes;
}
