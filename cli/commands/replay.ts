import type { Command } from 'commander';
import { counted } from '../../capture/wording.ts';
import type { Driver } from '../browser/flags.ts';
import { ExitStatus } from '../failure.ts';
import { print, printJson, warn } from '../terminal.ts';
import type { ReplayReport } from '../work/replay-file.ts';
import { driverOption, jsonOption, toTerminal, wholeNumber } from './options.ts';

interface Flags {
  at?: number;
  png?: string;
  verify?: boolean;
  driver: Driver;
  json?: boolean;
}

export function addReplay(program: Command): void {
  program
    .command('replay')
    .description('draw a capture again in a headless browser')
    .argument('<file>', 'a .framelens file')
    .option('--at <id>', 'stop just after this command; ids count from 0', wholeNumber(0))
    .option('--png <file>', 'write the canvas, as its toDataURL() would give it')
    .option('--verify', 'compare the end of the frame with the recorded image; exit 1 if they differ')
    .addOption(driverOption())
    .addOption(jsonOption())
    .action(async (file: string, { json, ...flags }: Flags) => {
      const { replayFile } = await import('../work/replay-file.ts');
      const report = await replayFile(file, { ...flags, ...toTerminal });
      warn(...report.lacks);
      if (json) printJson(report);
      else print(...describe(report));
      if (report.verification?.matches === false) process.exitCode = ExitStatus.CheckFailed;
    });
}

function describe({ commands, at, png, verification }: ReplayReport): string[] {
  const lines = [
    at === commands - 1
      ? `Replayed ${counted(commands, 'command')}.`
      : `Replayed up to command ${at} of 0 to ${commands - 1}.`,
  ];
  if (png) lines.push(`Wrote ${png}.`);
  if (verification?.matches) lines.push('The replay matches the recorded image.');
  else if (verification) {
    const { differingPixels, largestDifference } = verification;
    lines.push(
      `The replay differs from the recorded image in ${counted(differingPixels, 'pixel')}, by up to ${largestDifference} of 255.`,
    );
  }
  return lines;
}
