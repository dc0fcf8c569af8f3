/** What the replay finds out about the whole frame when it has nothing better to do. Both are for `session.keep`. */
import { effect, signal, untracked, type ReadonlySignal } from '@preact/signals';
import type { Problem } from '../../../analysis/problems.ts';
import { messageOf } from '../../../capture/wording.ts';
import type { Session } from '../session.ts';
import { Urgency } from './client.ts';
import type { JobResult, ReplayReport } from './jobs.ts';

/** Both are absent while the check is running, and while the replay is off. */
export interface ReplayCheck<Report> {
  report?: Report;
  error?: string;
}

function whenIdle<Name extends 'report' | 'problems'>(
  session: Session,
  name: Name,
  label: string,
  isDue: () => boolean,
): ReadonlySignal<ReplayCheck<JobResult<Name>>> {
  const check = signal<ReplayCheck<JobResult<Name>>>({});
  const { replay } = session;
  const stop = effect(() => {
    if (replay.off.value !== undefined || !isDue() || check.peek().report) return;
    untracked(() => replay.run(name, undefined as never, { urgency: Urgency.Idle, aside: true, label })).then(
      (report) => (check.value = { report }),
      (error) => (check.value = replay.off.peek() === undefined ? { error: messageOf(error) } : {}),
    );
  });
  session.signal.addEventListener('abort', stop);
  return check;
}

export function replayCheck(session: Session): ReadonlySignal<ReplayCheck<ReplayReport>> {
  return whenIdle(session, 'report', 'Checking the replay', () => session.analysed.value);
}

/** After the check, which is quicker and matters more. */
export function replayProblems(session: Session): ReadonlySignal<ReplayCheck<Problem[]>> {
  const check = session.keep(replayCheck);
  const isDue = (): boolean => (check.value.report ?? check.value.error) !== undefined;
  return whenIdle(session, 'problems', 'Looking for problems', isDue);
}
