// Joins the armed script's port to the extension. The background injects this only into an armed tab, so no other
// page has a way to send a capture.
import type { Args, Call, Reply } from '../messages.ts';
import type { FromArmed, ToArmed } from './port.ts';
import { runtime, tell } from './tell.ts';

async function forward(captured: Args<'captured'>): Promise<void> {
  const { error } = (await tell('captured', ...captured)) ?? { error: 'Reload the page and capture again.' };
  if (error) console.error(`Framelens could not pass the capture to its viewer. ${error}`);
}

function relay(port: MessagePort): void {
  const waiting = new Map<number, (reply: Reply) => void>();
  let lastId = 0;

  runtime.onMessage.addListener((call: unknown, _sender: unknown, respond: (reply: Reply) => void): true => {
    waiting.set(++lastId, respond);
    port.postMessage({ id: lastId, call: call as Call } satisfies ToArmed);
    return true;
  });

  port.onmessage = ({ data }: MessageEvent<FromArmed>) => {
    if (data === 'needTools') return tell('needTools');
    if ('captured' in data) return forward(data.captured);
    waiting.get(data.id)?.(data.reply);
    waiting.delete(data.id);
  };
}

const frame = globalThis.framelensFrame;
if (frame?.port && !frame.relaying) {
  frame.relaying = true;
  relay(frame.port);
}
