import { SliceClock, type Progress } from '../slices.ts';
import { realNow } from '../time.ts';

/** Long work, done in short tasks, with progress and a way to cancel. */
export class Job {
  /** In any unit. The total may grow as more work comes to light. */
  done = 0;
  total = 0;
  readonly #options: Progress;
  #reported = 0;
  readonly #slices = new SliceClock();

  constructor(options: Progress = {}) {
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
      await this.#slices.next();
    }
    this.#options.signal?.throwIfAborted();
  }

  finish(): void {
    this.#options.signal?.throwIfAborted();
    this.#options.onProgress?.(1);
  }
}
