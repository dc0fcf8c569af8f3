/** The capture that the open one is compared with, and how the two differ. */
import { effect, signal, untracked, type ReadonlySignal } from '@preact/signals';
import { diffSteps, type CaptureDiff } from '../../analysis/diff.ts';
import { readCapture } from '../../capture/file/read.ts';
import { inSlices, type Progress } from '../parts/slices.ts';
import { messageOf } from '../parts/units.ts';
import type { Async } from '../parts/use-async.ts';
import { Session } from '../session/session.ts';

export interface Comparison {
  /** Open for as long as it is the one compared with. It has a replay of its own, which starts when first asked. */
  other: Session;
  file: Blob;
  diff: CaptureDiff;
}

export interface Comparing {
  result: ReadonlySignal<Async<Comparison>>;
  cancel(): void;
  retry(): void;
}

async function compare(session: Session, id: string, { signal, onProgress }: Required<Progress>): Promise<Comparison> {
  const { host } = session;
  const file = await host.library.file(id);
  const capture = await readCapture(file, { signal, onProgress: (done) => onProgress(0.3 * done) });
  const steps = diffSteps(session.capture, capture);
  const diff = await inSlices(steps, { signal, onProgress: (done) => onProgress(0.3 + 0.7 * done) });
  signal.throwIfAborted();
  const other = new Session(host, capture, { id, name: 'the other capture', file });
  other.analysed.value = true;
  signal.addEventListener('abort', () => other.dispose());
  return { other, file, diff };
}

/** For `session.keep`, so that following a link to another tab and back costs nothing. */
export function comparingOf(session: Session): Comparing {
  const result = signal<Async<Comparison>>({ pending: true });
  const [wanted, attempt] = [signal<string | undefined>(undefined), signal(0)];
  let controller = new AbortController();
  const stops = [
    // Comparing two draws for a while does not close the other capture.
    effect(() => void (wanted.value = session.place.otherCapture ?? wanted.peek())),
    effect(() => {
      const [id] = [wanted.value, attempt.value];
      if (id === undefined) return;
      const { signal } = (controller = new AbortController());
      const set = (next: Async<Comparison>): void => void (signal.aborted || (result.value = next));
      set({ pending: true });
      untracked(() =>
        compare(session, id, { signal, onProgress: (fraction) => set({ pending: true, fraction }) }),
      ).then(
        (value) => set({ pending: false, value }),
        (error) => set({ pending: false, error: messageOf(error) }),
      );
      return () => controller.abort();
    }),
  ];
  session.signal.addEventListener('abort', () => stops.forEach((stop) => stop()));
  return {
    result,
    cancel() {
      controller.abort();
      result.value = { pending: false, error: 'It was cancelled.' };
    },
    retry: () => void attempt.value++,
  };
}
