import { InvalidArgumentError, type Command } from 'commander';
import { ExitStatus } from '../failure.ts';
import { print, printJson, warn } from '../terminal.ts';
import type { TestResult } from '../work/validate/run-test.ts';
import type { ValidateOptions } from '../work/validate/validate.ts';
import { driverOption, jobsOption, jsonOption, seconds, toTerminal } from './options.ts';

function shard(text: string): ValidateOptions['shard'] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Give i/n with i from 1 to n, such as 2/4.');
}

function describe({ status, title, failures, firstDifference, notes }: TestResult): string[] {
  const details = [...failures, ...(firstDifference ? [firstDifference.message] : []), ...notes];
  return [
    `${(status === 'failed' ? 'FAILED' : status).padEnd(8)} ${title}`,
    ...details.map((line) => `         ${line}`),
  ];
}

export function addValidate(program: Command): void {
  program
    .command('validate')
    .description('render the tests in a config, and compare them with their reference images')
    .argument('<config>', 'a JSON file: { "root", "tests": [{ "title", "url", "referenceImage" }] }')
    .option('-u, --update', 'write the reference images, each with its capture')
    .addOption(jobsOption())
    .option('--shard <i/n>', 'run one of n equal parts of the tests', shard)
    .option('--filter <text>', 'run only the tests whose title has this text')
    .option('--connect <address>', 'use a Playwright browser server, such as ws://host:3000/')
    .option('--timeout <seconds>', 'the time for each test that sets none (default: 60)', seconds)
    .option('--snippet-url <address>', "the server that playgrounds come from (default: the config's snippetUrl)")
    .option('--report <file>', 'the HTML report (default: report.html beside the config)')
    .option('--junit <file>', 'the JUnit report (default: junit.xml beside the config)')
    .addOption(driverOption())
    .addOption(jsonOption())
    .action(async (config: string, { json, ...flags }: ValidateOptions & { json?: boolean }) => {
      const { validate } = await import('../work/validate/validate.ts');
      const { tally } = await import('../work/validate/html-report.ts');
      const onResult = (result: TestResult): void => (json ? warn : print)(...describe(result));
      const validation = await validate(config, { ...flags, ...toTerminal, onResult });
      if (json) printJson(validation);
      else print('', `${tally(validation.tests)}. Report: ${validation.report}`);
      if (validation.failed > 0) process.exitCode = ExitStatus.CheckFailed;
    });
}
