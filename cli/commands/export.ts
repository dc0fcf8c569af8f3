import { extname } from 'node:path';
import type { Command } from 'commander';
import type { Driver } from '../browser/flags.ts';
import { print } from '../terminal.ts';
import { byteSize } from '../wording.ts';
import { driverOption, toTerminal } from './options.ts';

export function addExport(program: Command): void {
  program
    .command('export')
    .description("write a capture as Spector.js's JSON, or as a page that draws the frame by itself")
    .argument('<file>', 'a .framelens file or Spector.js JSON')
    .requiredOption('-o, --output <file>', 'the file to write, ending in .json or .html')
    .addOption(driverOption())
    .action(async (file: string, { output, driver }: { output: string; driver: Driver }) => {
      const ending = extname(output).toLowerCase();
      if (ending === '.html' || ending === '.htm') {
        const { exportPage } = await import('../work/export-page.ts');
        return print(`Wrote ${output}: ${byteSize(await exportPage(file, output, toTerminal))}.`);
      }
      if (ending !== '.json') {
        throw new Error(`The ending of ${output} names no format that can be exported. End it in .json or .html.`);
      }
      const { exportJson } = await import('../work/export-json.ts');
      const { bytes, pictures } = await exportJson(file, output, { driver, ...toTerminal });
      print(`Wrote ${output}: ${byteSize(bytes)}, with ${pictures} pictures.`);
    });
}
