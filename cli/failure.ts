import { messageOf } from '../capture/wording.ts';

export const ExitStatus = { Fine: 0, CheckFailed: 1, CouldNotRun: 2 } as const;
export type ExitStatus = (typeof ExitStatus)[keyof typeof ExitStatus];

const systemReasons: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EADDRINUSE: 'it is in use',
};

/** "Cannot read a.framelens: it is a folder." */
export function cannot(action: string, cause: unknown): Error {
  const reason = systemReasons[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
  return new Error(`Cannot ${action}: ${reason.replace(/\.?$/, '.')}`, { cause });
}
