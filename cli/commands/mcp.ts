import type { Command } from 'commander';
import type { Driver } from '../browser/flags.ts';
import { warn } from '../terminal.ts';
import { driverOption } from './options.ts';

export function addMcp(program: Command): void {
  program
    .command('mcp')
    .description('offer Framelens to a coding assistant, as an MCP server on standard input and output')
    .addOption(driverOption())
    .action(async ({ driver }: { driver: Driver }) => {
      const { serveMcp } = await import('../mcp/server.ts');
      await serveMcp({ driver, notice: warn });
      if (process.stdin.isTTY) warn('Waiting for an MCP client on standard input. Ctrl+C stops the server.');
    });
}
