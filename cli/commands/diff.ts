import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Driver } from '../browser/flags.ts';
import { ExitStatus } from '../failure.ts';
import { print, printJson, warn } from '../terminal.ts';
import { diffLines, drawDiffLines } from '../work/diff-text.ts';
import { driverOption, jsonOption, toTerminal } from './options.ts';

interface Flags {
  draws?: number[];
  png?: string;
  replay: boolean;
  driver: Driver;
  json?: boolean;
}

function twoIds(text: string): number[] {
  if (/^\d+,\d+$/.test(text)) return text.split(',').map(Number);
  throw new InvalidArgumentError('Give two command ids, such as 12,40.');
}

/** Prints the comparison, and says whether the two are the same. */
async function compare(a: string, b: string, { json, draws, ...flags }: Flags): Promise<boolean> {
  const { diffFiles, diffDrawsOfFiles } = await import('../work/diff-files.ts');
  if (draws) {
    const diff = await diffDrawsOfFiles([a, b], draws, toTerminal);
    if (json) printJson(diff);
    else print(...(diff.identical ? ['No differences.'] : drawDiffLines(diff)));
    return diff.identical;
  }
  const report = await diffFiles(a, b, { ...flags, ...toTerminal });
  warn(...report.notes);
  if (json) printJson(report);
  else print(...diffLines(report));
  return report.identical;
}

export function addDiff(program: Command): void {
  program
    .command('diff')
    .description('show what changed between two captures; exit 1 if anything did')
    .argument('<a>', 'a .framelens file or Spector.js JSON')
    .argument('<b>', 'the one to compare it with')
    .addOption(new Option('--draws <id,id>', 'compare only one draw of each file').argParser(twoIds).conflicts('png'))
    .option('--png <file>', 'write a picture of where the final images differ')
    .option('--no-replay', 'start no browser, and compare outputs by their recorded thumbnails')
    .addOption(driverOption())
    .addOption(jsonOption())
    .action(async (a: string, b: string, flags: Flags) => {
      if (!(await compare(a, b, flags))) process.exitCode = ExitStatus.CheckFailed;
    });
}
