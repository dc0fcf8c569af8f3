/** Orders the viewer's requests, so that the one replay mostly runs forward. */
import { signal } from '@preact/signals';
import type { Capture } from '../../../capture/model.ts';
import { nextTask } from '../../../capture/next-task.ts';
import type { Progress } from '../../../capture/slices.ts';
import { messageOf } from '../../../capture/wording.ts';
import { ReplayHost, type JobRunner, type Outcome } from './host.ts';
import type { JobInput, JobName, JobResult } from './jobs.ts';
import { WorkerRunner } from './worker-runner.ts';

/** What the user asked for comes before what is merely in view, and that before checks that nobody is waiting for. */
export const Urgency = { Asked: 0, InView: 1, Idle: 2 } as const;
export type Urgency = (typeof Urgency)[keyof typeof Urgency];

export interface JobOptions extends Progress {
  urgency?: Urgency;
  /** Runs on a second replay, so that the first stays at the selection and the next draw costs it one draw. */
  aside?: boolean;
  /** What the status bar calls it, if it takes long. */
  label?: string;
}

interface Request extends JobOptions {
  name: JobName;
  input: unknown;
  urgency: Urgency;
  /** Its input's `command`, or else the end of the frame. */
  command: number;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

export class ReplayClient {
  /** Why nothing can be replayed now, as a sentence. */
  readonly off = signal<string | undefined>(undefined);
  /** Set while there has been no answer for a second: how far the running job is, if it says. */
  readonly busy = signal<{ label: string; fraction?: number } | undefined>(undefined);
  readonly #capture: Capture;
  #startWorker?: () => JobRunner;
  #runner?: JobRunner;
  readonly #waiting = new Set<Request>();
  #running?: { request: Request; controller: AbortController };
  #serving = false;
  /** Where the selection's replay stands, and the one aside. */
  #positions = [-1, -1];

  constructor(capture: Capture, file?: Blob, startWorker?: () => Worker) {
    this.#capture = capture;
    this.#startWorker = file && startWorker && (() => new WorkerRunner(startWorker(), file));
    this.off.value = capture.noReplay;
  }

  run<Name extends JobName>(name: Name, input: JobInput<Name>, options: JobOptions = {}): Promise<JobResult<Name>> {
    return new Promise<unknown>((resolve, reject) => {
      if (this.off.peek() !== undefined) throw new Error(this.off.peek());
      options.signal?.throwIfAborted();
      const command = (input as { command?: number } | undefined)?.command ?? Infinity;
      const request: Request = { urgency: Urgency.Asked, ...options, name, input, command, resolve, reject };
      options.signal?.addEventListener('abort', () => {
        this.#waiting.delete(request);
        if (this.#running?.request === request) this.#running.controller.abort();
        reject(options.signal?.reason);
      });
      this.#waiting.add(request);
      const running = this.#running;
      if (running?.request.urgency === Urgency.Idle && request.urgency !== Urgency.Idle) running.controller.abort();
      void this.#serve();
    }) as Promise<JobResult<Name>>;
  }

  /** Has a worker read and analyse the file while the page does the same. Whoever asks next hears of a failure. */
  prepare(aside: boolean): void {
    const options = { urgency: Urgency.InView, aside, label: 'Preparing the replay' };
    if (this.#startWorker) this.run('prepare', undefined, options).catch(() => undefined);
  }

  /** Ends the running job. Where more like it would follow, or it did not heed the first time, that ends the replay. */
  cancel(): void {
    if (!this.#running) return;
    const { request, controller } = this.#running;
    if (request.name === 'picture' || controller.signal.aborted) return this.stop('The replay was cancelled.');
    this.#waiting.delete(request);
    controller.abort();
    request.reject(new Error('It was cancelled.'));
  }

  /** Gives up the replay and all that waits for it, until `restart`. */
  stop(reason: string): void {
    this.off.value = reason;
    for (const request of this.#waiting) request.reject(new Error(reason));
    this.#waiting.clear();
    this.#running?.request.reject(new Error(reason));
    this.#running?.controller.abort();
    this.#dropRunner();
  }

  restart(): void {
    this.off.value = this.#capture.noReplay;
  }

  dispose(): void {
    this.stop('The capture was closed.');
  }

  async #serve(): Promise<void> {
    if (this.#serving) return;
    this.#serving = true;
    // The pause lets all that one render asks for arrive before the first is chosen.
    for (let request; await nextTask(), (request = this.#next());) await this.#perform(request);
    this.#serving = false;
  }

  /** The most urgent; among those, the nearest ahead of the replay, or else the earliest. */
  #next(): Request | undefined {
    const isBehind = (request: Request): number => Number(request.command < this.#positions[request.aside ? 1 : 0]);
    const order = (a: Request, b: Request): number =>
      a.urgency - b.urgency || isBehind(a) - isBehind(b) || a.command - b.command || 0;
    return [...this.#waiting].sort(order)[0];
  }

  async #perform(request: Request): Promise<void> {
    const controller = new AbortController();
    this.#running = { request, controller };
    const { label = 'Replaying' } = request;
    const slow = setTimeout(() => (this.busy.value = { label }), 1000);
    const onProgress = (fraction: number): void => {
      if (this.busy.peek()) this.busy.value = { label, fraction };
      request.onProgress?.(fraction);
    };
    const outcome = await this.#attempt(request, { signal: controller.signal, onProgress });
    clearTimeout(slow);
    this.busy.value = this.#running = undefined;
    this.#positions[request.aside ? 1 : 0] = request.command;

    if ('value' in outcome) request.resolve(outcome.value);
    // If it only made way for something more urgent, it is still waiting and runs again.
    else if (controller.signal.aborted) return;
    else if (outcome.failure === 'failed') request.reject(new Error(outcome.message));
    else if (outcome.failure === 'lost' || !this.#startWorker) this.stop(outcome.message);
    else {
      // Some browsers have no WebGL in workers.
      this.#startWorker = undefined;
      return this.#dropRunner();
    }
    this.#waiting.delete(request);
  }

  async #attempt({ name, input, aside }: Request, progress: Required<Progress>): Promise<Outcome> {
    try {
      this.#runner ??= this.#startWorker?.() ?? new ReplayHost(this.#capture);
      return await this.#runner.run({ name, input, aside }, progress);
    } catch (error) {
      return { failure: 'unstarted', message: messageOf(error) };
    }
  }

  #dropRunner(): void {
    this.#runner?.dispose();
    this.#runner = undefined;
    this.#positions = [-1, -1];
  }
}
