/** Call stacks. Taking one is cheap; turning it into text is not, so that waits until after the frame. */
import { parseStack } from 'error-stack-parser-es/lite';
import type { Capture, StackFrame } from '../../capture/model.ts';

interface StackHolder {
  stack?: string;
}

interface EngineError {
  stackTraceLimit?: number;
  prepareStackTrace?: unknown;
  captureStackTrace?(holder: object, below: object): void;
}

const engine = Error as EngineError;
const framesKept = 12;
export const stacksPerStep = 200;

/** The stack of whoever called `entry`. */
export function takeStack(entry: object): StackHolder {
  if (!engine.captureStackTrace) return new Error();
  const holder: StackHolder = {};
  const pageLimit = engine.stackTraceLimit;
  if (pageLimit !== undefined && pageLimit < framesKept) engine.stackTraceLimit = framesKept;
  engine.captureStackTrace(holder, entry);
  if (pageLimit !== undefined) engine.stackTraceLimit = pageLimit;
  return holder;
}

function framesOf(text: string): StackFrame[] {
  if (!/:\d+/.test(text)) return [];
  const frames = parseStack(text).map(({ function: name = '', file = '', line = 0, col = 0 }) => ({
    name,
    url: file,
    line,
    column: col,
  }));
  // Without captureStackTrace, the stack starts with our own frames, which are all in one script.
  const first = engine.captureStackTrace ? 0 : frames.findIndex(({ url }) => url !== frames[0].url);
  // With its debugger on, Firefox goes on into whatever scheduled the callback: our wrapper, and every earlier frame.
  const scheduler = frames.findIndex(({ name }) => /^(\w*FrameRequestCallback|set\w+ handler)\*/.test(name));
  return frames
    .slice(Math.max(0, first), scheduler < 0 ? undefined : scheduler)
    .filter(({ name }) => !name.includes('__framelens'))
    .slice(0, framesKept);
}

/** Reads the stacks with the page's own formatter, if it has one, out of the way. */
function textsOf(holders: StackHolder[]): string[] {
  const formatter = engine.prepareStackTrace;
  if (formatter) engine.prepareStackTrace = undefined;
  const texts = holders.map((holder) => String(holder.stack));
  if (formatter) engine.prepareStackTrace = formatter;
  return texts;
}

/** Gives each command its stack. `holders` has one for each command, and is emptied. */
export function* resolveStacks(capture: Capture, holders: StackHolder[]): Generator<void> {
  const known = new Map<string, number>();
  for (let start = 0; start < holders.length; start += stacksPerStep) {
    textsOf(holders.slice(start, start + stacksPerStep)).forEach((text, offset) => {
      if (!known.has(text)) known.set(text, capture.stacks.push(framesOf(text)) - 1);
      capture.commands[start + offset].stack = known.get(text);
    });
    holders.fill({}, start, start + stacksPerStep);
    yield;
  }
}
