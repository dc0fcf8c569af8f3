import { InvalidArgumentError, Option, type Command } from 'commander';
import { print, printJson, warn } from '../terminal.ts';
import { byteSize, counted } from '../wording.ts';
import type { CaptureOptions } from '../work/capture-page.ts';
import { driverOption, jsonOption, seconds, toTerminal, wholeNumber } from './options.ts';

function size(text: string): { width: number; height: number } {
  const [width, height] = /^(\d+)x(\d+)$/i.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if ([width, height].every((side) => side >= 1 && side <= 16_384)) return { width, height };
  throw new InvalidArgumentError('Give a width and a height from 1 to 16384, such as 1280x720.');
}

export function addCapture(program: Command): void {
  program
    .command('capture')
    .description('capture a frame of a page in a headless browser')
    .argument('<page>', 'an address, an HTML file, or a folder with an index.html')
    .option('-o, --output <file>', 'the file to write', 'capture.framelens')
    .option('--wait <seconds>', 'let the page draw this long first (default: 1)', seconds)
    .option('--wait-for <expression>', 'wait until this JavaScript expression is true in the page')
    .addOption(
      new Option('--from-start', "record from the context's first call").conflicts(['wait', 'waitFor', 'canvas']),
    )
    .option('--frames <count>', 'record this many frames (default: 1)', wholeNumber(1))
    .addOption(
      new Option('--commands <count>', 'record this many commands instead of whole frames')
        .argParser(wholeNumber(1))
        .conflicts('frames'),
    )
    .option('--canvas <selector>', 'the canvas, as a CSS selector (default: the busiest in any frame or worker)')
    .addOption(
      new Option('--pictures <which>', 'the pictures to record').choices(['none', 'passes', 'draws']).default('passes'),
    )
    .option('--size <WxH>', "the window's size (default: 1280x720)", size)
    .option('--root <folder>', 'for a file, the folder to serve')
    .option(
      '--timeout <seconds>',
      'how long the page has to load and draw (default: 60, or 10 once it is idle)',
      seconds,
    )
    .addOption(driverOption())
    .addOption(jsonOption())
    .action(async (page: string, { output, json, ...flags }: CaptureOptions & { output: string; json?: boolean }) => {
      const { capturePage } = await import('../work/capture-page.ts');
      const report = await capturePage(page, output, { ...flags, ...toTerminal });
      warn(...report.warnings.slice(0, 10));
      if (json) return printJson(report);
      const contents = `${counted(report.commands, 'command')}, ${counted(report.draws, 'draw')}`;
      print(`Wrote ${output}: ${contents}, ${byteSize(report.bytes)}.`);
    });
}
