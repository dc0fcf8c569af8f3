import type { Command } from 'commander';
import { counted } from '../../capture/wording.ts';
import { print, warn } from '../terminal.ts';
import { byteSize } from '../wording.ts';
import type { ListenOptions } from '../work/listen.ts';
import { jsonOption, wholeNumber } from './options.ts';
import { openViewer } from './view.ts';

export function addListen(program: Command): void {
  const port = wholeNumber(0, 65_535);
  program
    .command('listen')
    .description('capture pages on phones and in WebViews, through a script tag')
    .option('--host <address>', 'the address to listen on; 0.0.0.0 lets other devices in (default: 127.0.0.1)')
    .option('--port <number>', 'the port for pages (default: any free one)', port)
    .option('--origin <origin...>', 'also accept pages from these origins, such as https://example.com')
    .option('--url <address>', 'where pages reach this server, behind a tunnel or from an emulator')
    .option('-o, --output <folder>', 'the folder for captures', 'framelens-captures')
    .option('--viewer-port <number>', "the viewer's port, always on loopback (default: any free one)", port)
    .option('--no-open', 'do not open the viewer')
    .addOption(jsonOption())
    .action(async ({ open, json, ...flags }: ListenOptions & { open: boolean; json?: boolean }) => {
      const { listen } = await import('../work/listen.ts');
      const { addresses } = await listen({
        ...flags,
        notice: warn,
        onCapture: ({ file, capture: { draws = 0, size } }) =>
          warn(`Wrote ${file}: ${counted(draws, 'draw')}, ${byteSize(size)}.`),
      });
      const { tag, viewer } = addresses;
      // On one line, since a reader cannot wait for the output to end.
      if (json) print(JSON.stringify(addresses));
      else print('Add this to the page, before its other scripts:', '', `  ${tag}`, '', `Viewer: ${viewer}`);
      await openViewer(viewer, open);
    });
}
