import type { ImageAddress } from '../replayer.ts';

export type Outcome = 'written' | 'scissor' | 'culled' | 'discarded' | 'stencil' | 'depth' | 'masked';

export interface PixelRequest {
  /** From the picture's top left. */
  x: number;
  y: number;
  /** By default the drawing buffer's colour. */
  address?: ImageAddress;
  /** The last command to look at. By default the capture's last. */
  upTo?: number;
}

/** An image that a draw sampled or a blit read. */
export interface PixelSource {
  /** The sampler uniform. A blit has none. */
  uniform?: string;
  address: ImageAddress;
  /** The last command to write it before this one, and that command's pass if it painted. Absent if none did. */
  writtenBy?: number;
  pass?: number;
}

export interface PixelEvent {
  command: number;
  /** An `upload` is any other call that changed the texel. */
  kind: 'draw' | 'clear' | 'blit' | 'upload';
  outcome: Outcome;
  /** The channels as the format stores them: 0 to 255 for 8 bits. The drawing buffer's colour always has four. */
  before: number[];
  after: number[];
  /** Why it did not land, as a sentence. */
  reason?: string;
  sources: PixelSource[];
}

export interface PixelHistory {
  events: PixelEvent[];
  /** What could not be examined, as sentences. */
  notes: string[];
}
