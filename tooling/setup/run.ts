import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { ExitStatus } from '../../cli/failure.ts';

export function inCheckout(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

/** Runs a program with its output on standard error, and says whether it succeeded. */
export function run(program: string, args: string[], env: NodeJS.ProcessEnv = {}): boolean {
  const options = { cwd: inCheckout(''), env: { ...process.env, ...env } };
  return spawnSync(program, args, { ...options, stdio: ['ignore', 2, 2] }).status === 0;
}

export function fail(message: string): never {
  console.error(message);
  process.exit(ExitStatus.CouldNotRun);
}

/** Builds the named targets, or all. */
export function build(...targets: string[]): void {
  if (!run(process.execPath, ['--import', 'tsx', 'tooling/build.ts', ...targets])) fail('The build failed: see above.');
}
