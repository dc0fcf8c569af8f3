/** Long work that outlives the pane that began it, and that the user can cancel and begin again. */
import { signal, untracked } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Progress } from '../../capture/slices.ts';
import { messageOf } from '../../capture/wording.ts';
import { Empty, Loading } from './states.tsx';
import type { Async } from './use-async.ts';

export class Attempt<T> {
  readonly result = signal<Async<T>>({ pending: true });
  readonly #work: (progress: Required<Progress>) => Promise<T>;
  #controller?: AbortController;

  /** The signal that the work gets is aborted by the next attempt and by `closing`, even after it has ended. */
  constructor(work: (progress: Required<Progress>) => Promise<T>, closing: AbortSignal) {
    this.#work = work;
    closing.addEventListener('abort', () => this.#controller?.abort());
  }

  get hasStarted(): boolean {
    return this.#controller !== undefined;
  }

  start(): void {
    this.#controller?.abort();
    const { signal } = (this.#controller = new AbortController());
    const set = (next: Async<T>): void => void (signal.aborted || (this.result.value = next));
    set({ pending: true });
    untracked(() => this.#work({ signal, onProgress: (fraction) => set({ pending: true, fraction }) })).then(
      (value) => set({ pending: false, value }),
      (error) => set({ pending: false, error: messageOf(error) }),
    );
  }

  cancel(): void {
    this.#controller?.abort();
    this.result.value = { pending: false, error: 'It was cancelled.' };
  }
}

interface AttemptedProps<T> {
  attempt: Attempt<T>;
  /** What is going on, such as "Comparing". */
  label: string;
  /** The heading of a failure. */
  failure: string;
  children(value: T): ComponentChildren;
}

/** Starts the attempt when it is first shown. */
export function Attempted<T>({ attempt, label, failure, children }: AttemptedProps<T>): VNode {
  useEffect(() => void (attempt.hasStarted || attempt.start()), [attempt]);
  const { pending, value, error, fraction } = attempt.result.value;
  if (pending) return <Loading label={label} fraction={fraction} onCancel={() => attempt.cancel()} />;
  if (error === undefined) return <>{children(value as T)}</>;
  return (
    <Empty title={failure}>
      <p role="alert">{error}</p>
      <button type="button" onClick={() => attempt.start()}>
        Try again
      </button>
    </Empty>
  );
}
