import { InvalidArgumentError, Option, type Command } from 'commander';
import { counted } from '../../capture/wording.ts';
import { ExitStatus } from '../failure.ts';
import { print, printJson, warn } from '../terminal.ts';
import { byteSize } from '../wording.ts';
import type { InputReport } from '../work/capture-many.ts';
import type { CaptureOptions, CaptureReport } from '../work/capture-page.ts';
import { driverOption, jobsOption, jsonOption, seconds, toTerminal, wholeNumber } from './options.ts';

function size(text: string): { width: number; height: number } {
  const [width, height] = /^(\d+)x(\d+)$/i.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if ([width, height].every((side) => side >= 1 && side <= 16_384)) return { width, height };
  throw new InvalidArgumentError('Give a width and a height from 1 to 16384, such as 1280x720.');
}

export function addCapture(program: Command): void {
  program
    .command('capture')
    .description('capture a frame of a page or a model in a headless browser')
    .argument(
      '<inputs...>',
      'an address, an HTML file, a folder with an index.html, or a .babylon, .gltf, .glb or .blend file',
    )
    .option('-o, --output <path>', 'the file to write (default: capture.framelens), or for several inputs the folder')
    .addOption(jobsOption())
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
    .addOption(
      new Option('--camera <which>', "for a model: a camera that frames it (the default), or the file's own").choices([
        'framed',
        'own',
      ]),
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
    .action(capture);
}

type Flags = CaptureOptions & { output?: string; jobs?: number; json?: boolean };

async function capture(given: string[], { output, json, ...flags }: Flags): Promise<void> {
  const { capturePage } = await import('../work/capture-page.ts');
  const { captureMany, expandInput, isFolder, outputsFor } = await import('../work/capture-many.ts');
  const options = { ...flags, ...toTerminal };
  const inputs = given.flatMap(expandInput);

  function announce({ file, commands, draws, bytes, warnings }: CaptureReport): void {
    warn(...warnings.slice(0, 10));
    if (!json) print(`Wrote ${file}: ${counted(commands, 'command')}, ${counted(draws, 'draw')}, ${byteSize(bytes)}.`);
  }

  if (inputs.length === 1 && inputs[0] === given[0]) {
    const isIntoFolder = output !== undefined && (/[\\/]$/.test(output) || (isFolder(output) && !namesFile(output)));
    const report = await capturePage(
      inputs[0],
      isIntoFolder ? outputsFor(inputs, output)[0] : (output ?? 'capture.framelens'),
      options,
    );
    announce(report);
    return json ? printJson(report) : undefined;
  }
  if (output !== undefined && namesFile(output))
    throw new Error(`Each input gets a file of its own, so -o must name a folder, not ${output}.`);
  const onReport = (report: InputReport): void =>
    'error' in report ? warn(`framelens: ${withInput(report)}`) : announce(report);
  const reports = await captureMany(inputs, output ?? '.', { ...options, onReport });
  const failed = reports.filter((report) => 'error' in report).length;
  if (json) printJson(reports);
  if (failed === 0) return;
  warn(`${failed} of ${counted(inputs.length, 'input')} could not be captured.`);
  process.exitCode = ExitStatus.CouldNotRun;
}

function namesFile(path: string): boolean {
  return /\.(framelens|json)$/i.test(path);
}

function withInput({ input, error }: { input: string; error: string }): string {
  return error.includes(input) ? error : `${input}: ${error}`;
}
