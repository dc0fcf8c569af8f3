import { currentProgram } from '../../gl/state/lookup.ts';
import { lastAtMost } from '../parts/sorted.ts';
import type { Session } from './session.ts';

/** For `session.keep`: the ids of the draws, without clears and blits. */
export function drawsOf({ analysis }: Session): number[] {
  return analysis.paints.filter((id) => analysis.callOf(id)?.spec.op === 'draw');
}

/** The one among some commands that is selected; else the next, which the selected one prepares; else the last. */
export function selectedAmong(session: Session, ids: readonly number[]): number | undefined {
  return ids[lastAtMost(ids.length, (index) => ids[index], (session.command.value ?? 0) - 1) + 1] ?? ids.at(-1);
}

/** A draw that uses a program: the selected one if it does, or else the first. */
export function drawWith(session: Session, program: number): number | undefined {
  const draws = session.keep(drawsOf);
  const uses = (id: number): boolean => currentProgram(session.analysis.stateBefore(id)) === program;
  return draws.find((id) => id === session.command.value && uses(id)) ?? draws.find(uses);
}
