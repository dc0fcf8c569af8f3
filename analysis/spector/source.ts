import type { Capture, Pixels } from '../../capture/model.ts';

/** Where a picture is: the same address that replay takes. */
export interface PictureAddress {
  /** A texture, a renderbuffer, or 0 for the drawing buffer. */
  object: number;
  target?: number;
  level?: number;
  layer?: number;
  aspect?: 'color' | 'depth' | 'stencil';
}

/** Pictures made on demand. replay/spector-pictures.ts makes them by replay. */
export interface PictureProvider {
  /** The image just after a command, or at the start for -1. Undefined where it cannot be had. */
  picture(capture: Capture, command: number, address: PictureAddress): Pixels | undefined;
}

export interface ViewSource {
  /** Its commands must be there. The rest may still be filling in. */
  capture: Capture;
  /** Completes the capture. Leave it out for one that is complete. */
  finishNow?(): Capture;
  /** Without it, as in a quick capture, there are only the recorded pictures. */
  pictures?: PictureProvider;
  /** Whether the live program has `__SPECTOR_rebuildProgram`. */
  canRebuild?(program: number): boolean;
}
