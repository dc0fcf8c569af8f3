/** The reads that a capture still owes. They run after the frame in short tasks, unless one is needed sooner. */
import type { Gap } from '../../capture/model.ts';
import { SliceClock } from '../../capture/slices.ts';
import { realNow } from '../../capture/time.ts';
import { Unreachable, type Device } from '../../readback/device.ts';
import { reportFault, shield } from '../tracking/context.ts';

/** What a job reads, for the gap that is noted if it fails. */
export interface Subject extends Omit<Gap, 'message'> {
  what: string;
}

export interface Job {
  readonly started: boolean;
  readonly done: boolean;
  /** Does the rest now. */
  finish(): void;
  cancel(): void;
}

interface QueuedJob extends Pick<Job, 'done' | 'cancel'> {
  step(): void;
}

/** A task's first step waits for the GPU, which must not leave the others without any time. */
const millisecondsAfterFirstStep = 12;

export class Backlog {
  readonly #device: Device;
  readonly #gaps: Gap[];
  readonly #jobs = new Set<QueuedJob>();
  #isLost = false;

  constructor(device: Device, gaps: Gap[]) {
    this.#device = device;
    this.#gaps = gaps;
  }

  /** `keep` gets the result only if the context outlived the reading. `release` runs however the job ends. */
  add<T>(subject: Subject, read: () => T | Generator<void, T>, keep: (value: T) => void, release?: () => void): Job {
    let steps: Generator<void, T> | undefined;
    const job = {
      started: false,
      done: false,
      cancel: (): void => {
        if (job.done) return;
        job.done = true;
        this.#jobs.delete(job);
        if (!this.isLost) release?.();
      },
      finish: (): void => {
        while (!job.done) job.step();
      },
      step: (): void => {
        job.started = true;
        const isOver = this.tryReading(subject, () => {
          const next = (steps ??= stepsOf(read)).next();
          if (next.done && !this.isLost) keep(next.value);
          return next.done === true;
        });
        if (isOver !== false) job.cancel();
      },
    };
    this.#jobs.add(job);
    return job;
  }

  /** Work that needs no context, and so outlasts a lost one. */
  addPlain(steps: Generator<void>): void {
    const job = {
      done: false,
      cancel: (): void => {
        job.done = true;
        this.#jobs.delete(job);
      },
      step: (): void => void (shield(() => steps.next().done) !== false && job.cancel()),
    };
    this.#jobs.add(job);
  }

  /** Reads at once. If that fails, this notes a gap and gives undefined. */
  tryReading<T>(subject: Subject, read: () => T): T | undefined {
    try {
      const value = this.isLost ? undefined : read();
      if (!this.isLost) return value;
    } catch (error) {
      if (!this.isLost) return void this.#noteFailure(subject, error);
    }
    this.noteGap({
      message: 'The context was lost before everything was read, so some contents, state and pictures are missing.',
    });
    return undefined;
  }

  noteGap(gap: Gap): void {
    const isNoted = this.#gaps.some(({ message, object }) => message === gap.message && object === gap.object);
    if (!isNoted && this.#gaps.length < 1000) this.#gaps.push(gap);
  }

  /** It stays true after a restore, which brings none of the objects back. */
  get isLost(): boolean {
    return (this.#isLost ||= this.#device.gl.isContextLost());
  }

  finishNow(): void {
    this.#run(Infinity);
  }

  cancel(): void {
    for (const job of this.#jobs) job.cancel();
  }

  /** Works through the jobs in later tasks. Messages pace them, since timers crawl in a hidden tab. */
  finishSoon(): Promise<void> {
    const { port1, port2 } = new MessageChannel();
    const slices = new SliceClock();
    return new Promise((resolve) => {
      port1.onmessage = ({ data: isFirst }) => {
        // The first slice waits for the GPU, so the tasks that the frame itself queued go before it.
        if (isFirst) return port2.postMessage(false);
        slices.resume();
        this.#run(slices.deadline);
        slices.pause();
        if (this.#jobs.size > 0) return port2.postMessage(false);
        port1.close();
        resolve();
      };
      port2.postMessage(true);
    });
  }

  #run(until: number): void {
    if (this.#jobs.size === 0) return;
    const isClean = this.#device.attempt(() => {
      let deadline: number | undefined;
      for (const job of this.#jobs) {
        while (!job.done) {
          job.step();
          deadline ??= Math.max(until, realNow() + millisecondsAfterFirstStep);
          if (realNow() > deadline) return;
        }
      }
    });
    if (!isClean && !this.isLost)
      this.noteGap({ message: 'This device refused one of the reads, so some contents may be blank.' });
  }

  #noteFailure({ what, ...where }: Subject, error: unknown): void {
    if (!(error instanceof Unreachable)) reportFault(error);
    const reason = error instanceof Unreachable ? error.message : `of a fault in Framelens (${String(error)})`;
    this.noteGap({ message: `${what} could not be recorded because ${reason}.`, ...where });
  }
}

function* stepsOf<T>(read: () => T | Generator<void, T>): Generator<void, T> {
  const result = read();
  const isStepwise = (result as Partial<Generator> | undefined)?.next !== undefined;
  return isStepwise ? yield* result as Generator<void, T> : (result as T);
}
