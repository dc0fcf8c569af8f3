import { useEffect, useState } from 'preact/hooks';
import type { Progress } from '../../capture/slices.ts';
import { realNow } from '../../capture/time.ts';
import { messageOf } from '../../capture/wording.ts';

export interface Async<T> {
  value?: T;
  error?: string;
  pending: boolean;
  /** The last value for earlier inputs, to keep on screen while the next is made. */
  previous?: T;
  fraction?: number;
  /** Set where the error is one that a second try may not meet. */
  retry?(): void;
}

const progressInterval = 100;

/** Runs `start` whenever `inputs` change, and aborts the run before. */
export function useAsync<T>(start: (progress: Required<Progress>) => Promise<T>, inputs: unknown[]): Async<T> {
  const [state, setState] = useState<Async<T> & { inputs?: unknown[] }>({ pending: true });
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    let reportedAt = realNow();
    const onProgress = (fraction: number): void => {
      if (signal.aborted || realNow() - reportedAt < progressInterval) return;
      reportedAt = realNow();
      setState((before) => ({ inputs, pending: true, fraction, previous: before.value ?? before.previous }));
    };
    (async () => start({ signal, onProgress }))().then(
      (value) => signal.aborted || setState({ inputs, pending: false, value }),
      (error) => signal.aborted || setState({ inputs, pending: false, error: messageOf(error) }),
    );
    return () => controller.abort();
  }, inputs);
  const isCurrent = state.inputs?.every((input, index) => Object.is(input, inputs[index]));
  return isCurrent ? state : { pending: true, previous: state.value ?? state.previous };
}
