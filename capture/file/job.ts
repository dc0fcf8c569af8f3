import { SliceClock } from '../slices.ts';
import { realNow } from '../time.ts';

export interface JobOptions {
  /** Aborting makes the job reject with the signal's reason. */
  signal?: AbortSignal;
  /** Rises from 0 to 1. */
  onProgress?(fraction: number): void;
}

/** Long work, done in short tasks, with progress and a way to cancel. */
export class Job {
  /** In any unit. The total may grow as more work comes to light. */
  done = 0;
  total = 0;
  readonly #options: JobOptions;
  #reported = 0;
  readonly #slices = new SliceClock();

  constructor(options: JobOptions = {}) {
    this.#options = options;
    options.signal?.throwIfAborted();
  }

  /** Whether this task has run long enough. Hot loops ask this first, to spare themselves an await. */
  get due(): boolean {
    return realNow() > this.#slices.deadline;
  }

  /** Lets other tasks run, if it is time to. */
  async breathe(): Promise<void> {
    if (this.due) {
      this.#reported = Math.max(this.#reported, Math.min(0.99, this.done / (this.total || 1)));
      this.#options.onProgress?.(this.#reported);
      this.#slices.pause();
      await nextTask();
      this.#slices.resume();
    }
    this.#options.signal?.throwIfAborted();
  }

  finish(): void {
    this.#options.signal?.throwIfAborted();
    this.#options.onProgress?.(1);
  }
}

/** A message, unlike a timer, is not throttled in a background tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}
