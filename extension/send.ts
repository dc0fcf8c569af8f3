import browser from 'webextension-polyfill';
import type { Answer, Args, Call, Name, Reply } from './messages.ts';

/** Calls the background, or from the background the extension's own pages. */
export async function send<N extends Name>(name: N, ...args: Args<N>): Promise<Answer<N>> {
  return valueOf(await browser.runtime.sendMessage<Call, Reply | undefined>({ name, args })) as Answer<N>;
}

export function valueOf(reply: Reply | undefined): unknown {
  if (!reply) throw new Error('Framelens got no answer from its other parts. Reload the page and try again.');
  if (reply.error !== undefined) throw new Error(String(reply.error));
  return reply.value;
}

/** A listener that returns undefined leaves the message to the others. */
export function listen(
  listener: (call: Call, sender: browser.Runtime.MessageSender) => Promise<Reply> | undefined,
): void {
  browser.runtime.onMessage.addListener((call: unknown, sender: browser.Runtime.MessageSender) =>
    listener(call as Call, sender),
  );
}
