import { Option, type Command } from 'commander';
import type { Problem } from '../../analysis/problems.ts';
import { counted } from '../../capture/wording.ts';
import type { Driver } from '../browser/flags.ts';
import { ExitStatus } from '../failure.ts';
import { print, printJson, warn } from '../terminal.ts';
import { driverOption, jsonOption, toTerminal } from './options.ts';

interface Flags {
  severity?: Problem['severity'];
  replay: boolean;
  driver: Driver;
  json?: boolean;
}

export function addLint(program: Command): void {
  program
    .command('lint')
    .description('list the problems of a capture; exit 1 if any is an error')
    .argument('<file>', 'a .framelens file or Spector.js JSON')
    .addOption(new Option('--severity <which>', 'list only errors, or only advice').choices(['error', 'advice']))
    .option('--no-replay', 'start no browser, and leave out the checks that need one')
    .addOption(driverOption())
    .addOption(jsonOption())
    .action(async (file: string, { json, severity, ...flags }: Flags) => {
      const { lintFile } = await import('../work/lint-file.ts');
      const { problems, notes } = await lintFile(file, { ...flags, ...toTerminal });
      const listed = problems.filter((problem) => problem.severity === (severity ?? problem.severity));
      const errors = problems.filter((problem) => problem.severity === 'error').length;
      warn(...notes);
      if (json) printJson(listed.map(({ rule, command, message }) => ({ rule, command, message })));
      else {
        for (const problem of listed) print(`${problem.severity.padEnd(6)}  ${problem.message} [${problem.rule}]`);
        const advice = `${counted(problems.length - errors, 'piece')} of advice`;
        print(problems.length === 0 ? 'No problems found.' : `${counted(errors, 'error')}, ${advice}.`);
      }
      if (errors > 0) process.exitCode = ExitStatus.CheckFailed;
    });
}
