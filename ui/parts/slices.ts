/** Long work done a little at a time, so that typing and scrolling never wait for it. */
import type { Steps } from '../../analysis/slices.ts';
import { nextTask } from '../../capture/next-task.ts';
import type { Progress } from '../../capture/slices.ts';
import { realNow } from '../../capture/time.ts';

/** Far enough under the 50 ms of a long task to leave room for rendering and garbage collection. */
export const sliceMilliseconds = 10;

/** Two frames, since a list measures itself in the first. A tab in the background has no frames to wait for. */
export function nextPaint(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => requestAnimationFrame(() => resolve()));
    setTimeout(resolve, 50);
  });
}

export async function inSlices<T>(work: Steps<T>, { signal, onProgress }: Progress = {}): Promise<T> {
  for (let end = realNow() + sliceMilliseconds; ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (realNow() < end) continue;
    onProgress?.(step.value);
    await nextTask();
    signal?.throwIfAborted();
    end = realNow() + sliceMilliseconds;
  }
}
