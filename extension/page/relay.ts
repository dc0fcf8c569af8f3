// Joins the armed script's port to the extension. The background injects this only into an armed tab, so no other
// page has a way to send a capture.
import type { Args, Call, Reply } from '../messages.ts';
import { listen, send } from '../send.ts';
import type { Frame } from './frame.ts';
import type { FromArmed, ToArmed } from './port.ts';

function relay(frame: Frame, port: MessagePort): void {
  const waiting = new Map<number, (reply: Reply) => void>();
  let lastId = 0;

  function callPage(call: Call): Promise<Reply> {
    const id = ++lastId;
    port.postMessage({ id, call } satisfies ToArmed);
    return new Promise((resolve) => waiting.set(id, resolve));
  }

  function forward(captured: Args<'captured'>): void {
    send('captured', ...captured).catch((error: unknown) =>
      console.error('Framelens could not keep a capture.', error),
    );
  }

  frame.relaying = true;
  listen(callPage);
  port.onmessage = ({ data }: MessageEvent<FromArmed>) => {
    if ('captured' in data) return forward(data.captured);
    waiting.get(data.id)?.(data.reply);
    waiting.delete(data.id);
  };
}

const frame = globalThis.framelensFrame;
if (frame?.port && !frame.relaying) relay(frame, frame.port);
