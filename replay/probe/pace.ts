import { nextTask } from '../../capture/next-task.ts';
import type { Progress } from '../../capture/slices.ts';
import { realNow } from '../../capture/time.ts';

const sliceMilliseconds = 30;

/** A query's answer comes only between tasks. A timer leaves the processor to the GPU process meanwhile. */
export function beforeAskingAgain(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** The part of a job that lies between two fractions. */
export function part({ signal, onProgress }: Progress, from: number, to: number): Progress {
  return { signal, onProgress: (fraction) => onProgress?.(from + (to - from) * fraction) };
}

export async function forEachPaced<T>(
  items: readonly T[],
  progress: Progress,
  visit: (item: T) => void,
): Promise<void> {
  let sliceStart = realNow();
  for (const [index, item] of items.entries()) {
    progress.signal?.throwIfAborted();
    visit(item);
    if (realNow() - sliceStart < sliceMilliseconds) continue;
    progress.onProgress?.((index + 1) / items.length);
    await nextTask();
    sliceStart = realNow();
  }
}
