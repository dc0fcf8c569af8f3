import { analyse } from '../../analysis/frame.ts';
import { problemSteps, rulesOff, type Problem } from '../../analysis/problems.ts';
import { messageOf } from '../../capture/wording.ts';
import type { BrowserOptions } from '../browser/launch.ts';
import { withReplay } from '../browser/replay-session.ts';
import { reporting } from '../reporter.ts';
import { openCaptureFile } from './open-capture.ts';

export interface LintOptions extends BrowserOptions {
  /** False to start no browser. */
  replay?: boolean;
}

export interface LintReport {
  problems: Problem[];
  replayed: boolean;
  /** What was not checked and why, and what the replaying device lacks, as sentences. */
  notes: string[];
}

/** All the problems of a file of either kind: with replay where that can be done, and otherwise from its calls. */
export async function lintFile(file: string, options: LintOptions = {}): Promise<LintReport> {
  const capture = await openCaptureFile(file, options);
  let obstacle = capture.noReplay ?? (options.replay === false ? 'Replay is switched off.' : undefined);
  try {
    if (obstacle === undefined) {
      return await withReplay(file, options, async (session) => {
        options.progress?.('Replaying');
        const problems = await session.run('problems');
        return { problems, replayed: true, notes: (await session.run('runTo', -1)).lacks };
      });
    }
  } catch (error) {
    obstacle = messageOf(error);
  }
  const problems = reporting('Checking the calls', problemSteps(capture), options);
  return { problems, replayed: false, notes: [`${obstacle} ${rulesOff(analyse(capture))}`] };
}
