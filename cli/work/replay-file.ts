import type { BrowserOptions } from '../browser/launch.ts';
import { withReplay } from '../browser/replay-session.ts';
import { prepareOutput, writeAtomically } from '../files.ts';
import type { Replayed, Verification } from '../in-browser/replay-operations.ts';

export interface ReplayOptions extends BrowserOptions {
  /** The last command to run. By default the capture's last. */
  at?: number;
  png?: string;
  verify?: boolean;
}

export interface ReplayReport extends Replayed {
  png?: string;
  verification?: Verification;
}

export async function replayFile(file: string, options: ReplayOptions = {}): Promise<ReplayReport> {
  const { at, png, progress, notice } = options;
  if (png !== undefined) await prepareOutput(png, file);
  return withReplay(file, options, async (session) => {
    progress?.('Replaying');
    const report: ReplayReport = { ...(await session.run('runTo', at)), png };
    if (png !== undefined) await writeAtomically(png, [await session.run('canvasPng', at)]);
    if (options.verify) report.verification = await session.run('verify');
    if (report.verification?.matches === false) {
      for (const cause of await session.run('likelyCausesOfDifference')) notice?.(cause);
    }
    return report;
  });
}
