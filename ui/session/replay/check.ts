import { effect, signal, untracked, type ReadonlySignal } from '@preact/signals';
import { messageOf } from '../../parts/units.ts';
import type { Session } from '../session.ts';
import { Urgency } from './client.ts';
import type { ReplayReport } from './jobs.ts';

/** Both are absent while the check is running, and while the replay is off. */
export interface ReplayCheck {
  report?: ReplayReport;
  error?: string;
}

/** Replays the whole frame when there is nothing better to do, and compares. For `session.keep`. */
export function replayCheck(session: Session): ReadonlySignal<ReplayCheck> {
  const check = signal<ReplayCheck>({});
  const { replay } = session;
  const stop = effect(() => {
    if (replay.off.value !== undefined || !session.analysed.value || check.peek().report) return;
    untracked(() =>
      replay.run('report', undefined, { urgency: Urgency.Idle, aside: true, label: 'Checking the replay' }),
    ).then(
      (report) => (check.value = { report }),
      (error) => (check.value = replay.off.peek() === undefined ? { error: messageOf(error) } : {}),
    );
  });
  session.signal.addEventListener('abort', stop);
  return check;
}
