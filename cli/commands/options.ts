/** What the commands share in reading their arguments. */
import { InvalidArgumentError, Option } from 'commander';
import { driverFlags } from '../browser/flags.ts';
import type { Reporter } from '../reporter.ts';
import { showProgress, warn } from '../terminal.ts';

export const toTerminal: Reporter = { progress: showProgress, notice: warn };

export function wholeNumber(least: number, most = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least}${most < 2 ** 31 - 1 ? ` to ${most}` : ' up'}.`);
  };
}

export function seconds(text: string): number {
  const [, number, unit] = /^(\d*\.?\d+)(m?s)?$/.exec(text) ?? [];
  const value = Number(number) / (unit === 'ms' ? 1000 : 1);
  if (value <= 86_400) return value;
  throw new InvalidArgumentError('Give a number of seconds, such as 2, 0.5 or 500ms, up to a day.');
}

export function driverOption(): Option {
  return new Option('--driver <name>', 'the WebGL driver').choices(Object.keys(driverFlags)).default('swiftshader');
}

export function jsonOption(): Option {
  return new Option('--json', 'write only JSON to standard output');
}

export function jobsOption(): Option {
  return new Option('-j, --jobs <count>', 'how many to run at once, each in a browser (default: 1)').argParser(
    wholeNumber(1, 256),
  );
}
