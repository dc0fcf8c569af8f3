import { signal, type Signal } from '@preact/signals';
import type { Progress } from '../../capture/slices.ts';

export interface Task {
  label: string;
  fraction: Signal<number | undefined>;
  cancel(): void;
}

/** Quicker work would only make the status bar flicker. */
const showAfter = 300;

/** Long work, which the status bar shows with its progress and a Cancel button. */
export class Tasks {
  readonly shown = signal<Task[]>([]);

  /** Resolves to undefined as soon as it is cancelled, whether or not the work heeds its signal. */
  async run<T>(
    label: string,
    work: (progress: Required<Progress>) => Promise<T>,
    outerSignal?: AbortSignal,
  ): Promise<T | undefined> {
    const controller = new AbortController();
    const stop = outerSignal ? AbortSignal.any([controller.signal, outerSignal]) : controller.signal;
    if (stop.aborted) return undefined;
    const task: Task = { label, fraction: signal(undefined), cancel: () => controller.abort() };
    const timer = setTimeout(() => (this.shown.value = [...this.shown.peek(), task]), showAfter);
    const cancelled = new Promise<undefined>((resolve) => stop.addEventListener('abort', () => resolve(undefined)));
    try {
      return await Promise.race([
        cancelled,
        work({ signal: stop, onProgress: (done) => (task.fraction.value = done) }),
      ]);
    } finally {
      clearTimeout(timer);
      if (this.shown.peek().includes(task)) this.shown.value = this.shown.peek().filter((other) => other !== task);
    }
  }
}
