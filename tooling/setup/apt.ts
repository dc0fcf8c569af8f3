import { spawnSync } from 'node:child_process';
import { findProgram } from '../../cli/browser/find.ts';
import { run } from './run.ts';

export function canUseApt(): boolean {
  return process.getuid?.() === 0 && findProgram('apt-get') !== undefined;
}

/** Those of the Debian packages that are not installed. None, on a system of another kind. */
export function missingPackages(packages: string[]): string[] {
  if (!findProgram('dpkg-query')) return [];
  const statusOf = (name: string): string => String(spawnSync('dpkg-query', ['-W', '-f=${Status}', name]).stdout);
  return packages.filter((name) => !statusOf(name).includes('ok installed'));
}

export function aptInstall(packages: string[]): boolean {
  console.error(`Installing ${packages.join(', ')} with apt-get`);
  const patient = ['-qq', '-o', 'DPkg::Lock::Timeout=120', '-o', 'Acquire::Retries=3'];
  // One unreachable source fails the update, and need not be one that we install from.
  run('apt-get', [...patient, 'update']);
  return run('apt-get', [...patient, 'install', '-y', '--no-install-recommends', ...packages], {
    DEBIAN_FRONTEND: 'noninteractive',
  });
}
