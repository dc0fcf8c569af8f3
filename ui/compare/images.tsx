import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Pixels } from '../../capture/model.ts';
import type { Progress } from '../../capture/slices.ts';
import { counted } from '../../capture/wording.ts';
import { comparePixels } from '../../replay/verify.ts';
import { Awaited } from '../parts/awaited.tsx';
import { ImageSlider } from '../parts/image-slider.tsx';
import type { Async } from '../parts/use-async.ts';
import { attachmentPicture } from '../session/attachments.ts';
import { decoded, picturesOf } from '../session/pictures.ts';
import type { Session } from '../session/session.ts';

export interface SideImage {
  pixels: Pixels;
  origin: 'recorded' | 'replayed';
}

/** Larger targets are compared scaled down, which the caption says. */
const largestCompared = 4096;

/** What a command leaves in its target: replayed, or where that cannot be, the recorded thumbnail. */
export async function imageAfter(session: Session, command: number, progress: Progress): Promise<SideImage> {
  const { request, recorded, reason } = attachmentPicture(session, command, largestCompared);
  if (recorded && (!request || session.replay.off.peek() !== undefined)) {
    return { pixels: await decoded(recorded), origin: 'recorded' };
  }
  if (!request) throw new Error(reason);
  return { pixels: await session.keep(picturesOf).replayed(request, progress), origin: 'replayed' };
}

export async function finalImage(session: Session, progress: Progress): Promise<SideImage> {
  const { capture, analysis } = session;
  if (capture.finalImage) return { pixels: capture.finalImage, origin: 'recorded' };
  const last = analysis.passes.findLast(({ target }) => target.framebuffer === 0)?.paints.at(-1);
  if (last === undefined) throw new Error(`"${session.name.peek()}" draws nothing on the canvas.`);
  return imageAfter(session, last, progress);
}

export function AwaitedImages({ result }: { result: Async<SideImage[]> }): VNode {
  // Stepping from draw to draw keeps the slider where it is.
  const shown = result.pending && result.previous ? { pending: false, value: result.previous } : result;
  return (
    <div aria-busy={result.pending}>
      <Awaited result={{ ...shown, error: shown.error && `No pictures to compare. ${shown.error}` }} label="Replaying">
        {([a, b]) => <Images a={a} b={b} />}
      </Awaited>
    </div>
  );
}

export function Images({ a, b }: { a: SideImage; b: SideImage }): VNode {
  const { matches, differingPixels, largestDifference, difference } = useMemo(
    () => comparePixels(a.pixels, b.pixels),
    [a.pixels, b.pixels],
  );
  const [first, second] = [a, b].map(({ pixels }) => `${pixels.width}×${pixels.height}`);
  const outcome = matches
    ? 'The pictures are the same'
    : `The pictures differ in ${counted(differingPixels, 'pixel')}, by up to ${largestDifference} of 255`;
  return (
    <div class="compared-images">
      <ImageSlider
        before={a.pixels}
        after={b.pixels}
        labels={[`A, ${a.origin}`, `B, ${b.origin}`]}
        difference={difference}
      />
      <p role="status">
        {first === second
          ? `${outcome}, compared at ${first}.`
          : `The pictures differ in size: ${first} and ${second}.`}
      </p>
    </div>
  );
}
