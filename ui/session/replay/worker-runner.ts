import type { Progress } from '../../../capture/slices.ts';
import type { JobCall, JobRunner, Outcome } from './host.ts';

export type ToWorker = { kind: 'run'; file: Blob; call: JobCall } | { kind: 'cancel' };
export type FromWorker = { fraction: number } | { outcome: Outcome };

/** The page's side of worker.ts. One job at a time. */
export class WorkerRunner implements JobRunner {
  readonly #worker: Worker;
  readonly #file: Blob;
  #finish?: (outcome: Outcome) => void;

  constructor(worker: Worker, file: Blob) {
    this.#worker = worker;
    this.#file = file;
    worker.onerror = () => this.#finish?.({ failure: 'unstarted', message: 'The replay worker could not run.' });
  }

  run(call: JobCall, { signal, onProgress }: Required<Progress>): Promise<Outcome> {
    const cancel = (): void => this.#send({ kind: 'cancel' });
    signal.addEventListener('abort', cancel);
    return new Promise<Outcome>((resolve) => {
      this.#finish = resolve;
      this.#worker.onmessage = ({ data }: MessageEvent<FromWorker>) =>
        'outcome' in data ? resolve(data.outcome) : onProgress(data.fraction);
      this.#send({ kind: 'run', file: this.#file, call });
    }).finally(() => signal.removeEventListener('abort', cancel));
  }

  dispose(): void {
    this.#worker.terminate();
    this.#finish?.({ failure: 'failed', message: 'The replay was stopped.' });
  }

  #send(message: ToWorker): void {
    this.#worker.postMessage(message);
  }
}
