/** The browser's end of a replay session. */
import { readCapture } from '../../capture/file/read.ts';
import { inChunks } from '../../capture/text-chunks.ts';
import { messageOf } from '../../capture/wording.ts';
import { Replayer } from '../../replay/replayer.ts';
import { operations, type OpenCapture } from './replay-operations.ts';

export type Question = { open: string } | { operation: keyof typeof operations; args: unknown[] } | { stream: string };
export type Answer = { value: unknown } | { upload: string } | { stream: string } | { failure: string };

declare global {
  interface Window {
    answer(question: Question): Promise<Answer>;
    reportProgress(fraction: number, isOpen: boolean): void;
  }
}

let opened: OpenCapture;
const streams = new Map<string, Iterator<string, undefined>>();

async function open(url: string): Promise<void> {
  const file = await (await fetch(url)).blob();
  const capture = await readCapture(file, { onProgress: (fraction) => window.reportProgress(fraction, false) });
  let replayer: Replayer | undefined;
  const onProgress = (fraction: number): void => window.reportProgress(fraction, true);
  opened = { capture, replayer: () => (replayer ??= new Replayer(capture)), progress: { onProgress } };
}

function resultOf(question: Question): unknown {
  if ('open' in question) return open(question.open);
  if ('operation' in question)
    return Reflect.apply(operations[question.operation], undefined, [opened, ...question.args]);
  const { done, value } = streams.get(question.stream)!.next();
  if (done) streams.delete(question.stream);
  return done ? undefined : new Blob([value]);
}

async function deliver(result: unknown): Promise<Answer> {
  const id = crypto.randomUUID();
  if (result instanceof Blob) {
    await fetch(id, { method: 'POST', body: result });
    return { upload: id };
  }
  if (Object.prototype.toString.call(result) !== '[object Generator]') return { value: result };
  streams.set(id, inChunks(result as Generator<string>));
  return { stream: id };
}

let previous: Promise<unknown> = Promise.resolve();

// One at a time, since every operation moves the same replayer.
window.answer = (question) =>
  (previous = previous
    .then(() => resultOf(question))
    .then(deliver)
    .catch((error: unknown) => ({ failure: messageOf(error) })));
