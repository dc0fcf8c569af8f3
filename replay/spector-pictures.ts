import type { PictureAddress, PictureProvider } from '../analysis/spector/source.ts';
import type { Capture, Pixels } from '../capture/model.ts';
import { Replayer } from './replayer.ts';

/** The width of Spector.js's own thumbnails. */
const thumbnailSize = 256;
const idleMilliseconds = 2000;

/** Browsers allow few contexts and drop the oldest, which may be the page's. So all views share one, for a short time. */
let open: { capture: Capture; replayer: Replayer | undefined } | undefined;
let closing: ReturnType<typeof setTimeout> | undefined;

function close(): void {
  open?.replayer?.dispose();
  open = undefined;
}

function replayerFor(capture: Capture): Replayer | undefined {
  clearTimeout(closing);
  closing = setTimeout(close, idleMilliseconds);
  if (open?.capture !== capture) {
    close();
    // Set first, so that a capture that cannot be replayed is not tried again for every picture.
    open = { capture, replayer: undefined };
    open.replayer = new Replayer(capture);
  }
  return open.replayer;
}

/** Pictures for a Spector.js view, by replay. A full capture passes Infinity, for pictures that are not scaled down. */
export function replayedPictures(maxSize = thumbnailSize): PictureProvider {
  return {
    picture(capture: Capture, command: number, address: PictureAddress): Pixels | undefined {
      if (capture.noReplay) return undefined;
      try {
        const replayer = replayerFor(capture);
        replayer?.runTo(command);
        return replayer?.picture(address, maxSize);
      } catch {
        // The view falls back on the recorded picture. Spector.js's shape has no place for the reason.
        return undefined;
      }
    },
  };
}
