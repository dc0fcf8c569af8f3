import type { Validation } from '../../cli/work/validate/validate.ts';
import { framelens } from './cli.ts';
import { writeFiles } from './models.ts';

export type Run = Awaited<ReturnType<typeof validate>>;

/** Writes config.json in the folder and runs it, with time enough for a busy machine. */
export async function validate(folder: string, config: object, ...flags: string[]) {
  writeFiles(folder, { 'config.json': config });
  const ended = await framelens(['validate', 'config.json', '--json', '--timeout', '300', ...flags], { cwd: folder });
  const report: Validation = ended.stdout && JSON.parse(ended.stdout);
  return { ...ended, report, test: (name: string) => report.tests.find(({ title }) => title === name)! };
}
