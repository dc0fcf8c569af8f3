import { extname } from 'node:path';
import type { Command } from 'commander';
import type { Driver } from '../browser/flags.ts';
import { print } from '../terminal.ts';
import { byteSize } from '../wording.ts';
import { driverOption, toTerminal } from './options.ts';

export function addExport(program: Command): void {
  program
    .command('export')
    .description("write a capture in Spector.js's JSON format")
    .argument('<file>', 'a .framelens file or Spector.js JSON')
    .requiredOption('-o, --output <file>', 'the file to write, ending in .json')
    .addOption(driverOption())
    .action(async (file: string, { output, driver }: { output: string; driver: Driver }) => {
      if (extname(output).toLowerCase() !== '.json') {
        throw new Error(`The ending of ${output} names no format that can be exported. End it in .json.`);
      }
      const { exportJson } = await import('../work/export-json.ts');
      const { bytes, pictures } = await exportJson(file, output, { driver, ...toTerminal });
      print(`Wrote ${output}: ${byteSize(bytes)}, with ${pictures} pictures.`);
    });
}
