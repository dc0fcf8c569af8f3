import type { Rect } from '../../readback/surface.ts';

export const overlayKinds = ['highlight', 'wireframe', 'depth', 'stencil', 'culling', 'viewport', 'overdraw'] as const;
export type OverlayKind = (typeof overlayKinds)[number];

export const OverlayValue = { None: 0, Pass: 1, Fail: 2 } as const;

export interface Overlay {
  kind: OverlayKind;
  /** The size of the draw's target. */
  width: number;
  height: number;
  /** One for each pixel, top row first: an OverlayValue, or for overdraw the count of fragments, up to 255. */
  mask: Uint8Array;
  /** From the top left. The scissor is there only while its test is on. */
  viewport: Rect;
  scissor?: Rect;
  /** What the mask leaves out, as a sentence. */
  note?: string;
}

export interface OverlayRequest {
  /** A draw. Overdraw is for its whole pass, and takes a clear or a blit too. */
  command: number;
  kind: OverlayKind;
}
