import type { CaptureOptions } from '../options.ts';
import type { Plan } from './job.ts';

const pictureChoices: readonly unknown[] = ['none', 'passes', 'draws'];

/** Throws where an option is wrong. A command count of 0 means whole frames, as in Spector.js. */
export function planOf(options: CaptureOptions): Plan {
  if (typeof options !== 'object' || !options) {
    throw new TypeError(`The capture options must be an object such as { frames: 2 }, not ${shown(options)}.`);
  }
  const { quickCapture, fullCapture } = options;
  const pictures = options.pictures ?? (quickCapture ? 'none' : fullCapture ? 'draws' : 'passes');
  if (!pictureChoices.includes(pictures)) {
    throw new TypeError(`pictures must be 'none', 'passes' or 'draws', not ${shown(pictures)}.`);
  }
  const frames = wholeNumber('The number of frames', options.frames ?? 1, 1);
  const count = options.commands === Infinity ? Number.MAX_SAFE_INTEGER : (options.commands ?? 0);
  return { pictures, frames, commands: wholeNumber('The command count', count, 0) || undefined };
}

export function wholeNumber(name: string, value: unknown, least: number): number {
  if (Number.isInteger(value) && (value as number) >= least) return value as number;
  throw new RangeError(`${name} must be a whole number, ${least} or more, not ${shown(value)}.`);
}

export function checkedDelay(value: unknown): number {
  if (Number.isFinite(value) && (value as number) >= 0) return value as number;
  throw new RangeError(`The shader compile delay must be a number of milliseconds, 0 or more, not ${shown(value)}.`);
}

function shown(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}
