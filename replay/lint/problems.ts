/** Every problem of a frame: those that its calls show, and those that only a replay does. */
import { findProblems, type Problem } from '../../analysis/problems.ts';
import type { Progress } from '../probe/pace.ts';
import type { Replayer } from '../replayer.ts';

export async function findAllProblems(replayer: Replayer, progress: Progress = {}): Promise<Problem[]> {
  progress.signal?.throwIfAborted();
  return findProblems(replayer.capture, replayer.errors());
}
