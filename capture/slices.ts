import { nextTask } from './next-task.ts';
import { realNow } from './time.ts';

/** How long work is watched and stopped. */
export interface Progress {
  /** Aborting makes the work reject with the signal's reason. */
  signal?: AbortSignal;
  /** Rises from 0 to 1. */
  onProgress?(fraction: number): void;
}

/** Half of what counts as a long task, since the last step of a slice runs over. */
const usualMilliseconds = 25;
const mostMilliseconds = 500;

/** Left out of every gap, or jobs that run side by side would take each other for slow frames. */
let timeInSlices = 0;
/** The latest gaps between slices. A browser may run two slices between frames, so every other one can be empty. */
const gaps = [0, 0, 0, 0];

/**
 * How long one task of background work may run. A busy page draws a frame between any two tasks, so slices of a fixed
 * length would make the work take the square of a scene's size. They grow with the page's frames instead, and stay
 * shorter than one by the same room for their last step.
 */
export class SliceClock {
  /** The first slice is short, since it shares its task with whatever came before. */
  deadline = realNow() + usualMilliseconds / 3;
  #resumedAt = realNow();

  /** Where the GPU sets the page's pace, a frame's time passes inside a slice, in the step that waits for it. */
  noteWait(milliseconds: number): void {
    gaps[gaps.length - 1] += milliseconds;
  }

  /** Ends this slice, lets other tasks run, and begins the next. */
  async next(): Promise<void> {
    timeInSlices += realNow() - this.#resumedAt;
    const pausedAt = realNow() - timeInSlices;
    await nextTask();
    const now = (this.#resumedAt = realNow());
    gaps.shift();
    gaps.push(now - timeInSlices - pausedAt);
    // One long gap may be a hiccup. Two are the page's pace.
    const [, pace] = gaps.toSorted((a, b) => b - a);
    this.deadline = now + Math.min(mostMilliseconds, Math.max(usualMilliseconds, pace - usualMilliseconds));
  }
}
