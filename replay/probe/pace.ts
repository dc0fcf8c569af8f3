import { realNow } from '../../capture/time.ts';

/** Keeps a long analysis from holding its thread, and lets it be watched and stopped. */
export interface Progress {
  signal?: AbortSignal;
  onProgress?(fraction: number): void;
}

const sliceMilliseconds = 30;

export function nextTask(): Promise<void> {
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
