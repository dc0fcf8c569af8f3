import type { Command } from 'commander';
import { hasDisplay } from '../browser/display.ts';
import { print, warn } from '../terminal.ts';
import { wholeNumber } from './options.ts';

export function addView(program: Command): void {
  program
    .command('view')
    .description('serve the viewer on loopback, and open it')
    .argument('[files...]', '.framelens files or Spector.js JSON; the first is opened')
    .option('--port <number>', 'the port to listen on (default: any free one)', wholeNumber(0, 65_535))
    .option('--no-open', 'only print the address')
    .action(async (files: string[], options: { port?: number; open: boolean }) => {
      const { serveViewer } = await import('../server/viewer.ts');
      const { url } = await serveViewer(files, options.port);
      print(url);
      await openViewer(url, options.open);
    });
}

export async function openViewer(url: string, isWanted: boolean): Promise<void> {
  const opening = isWanted && hasDisplay();
  warn(
    `${opening ? 'Opening the viewer in your browser' : "Open the viewer's address in a browser"}. Ctrl+C stops the server.`,
  );
  if (!opening) return;
  const { default: open } = await import('open');
  const failed = (): void => warn('No browser could be opened. Open the address yourself.');
  await open(url).then((opener) => opener.on('error', failed), failed);
}
