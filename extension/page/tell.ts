import type { Browser } from 'webextension-polyfill';
import type { Args, Call, FromFrame, Reply } from '../messages.ts';

// The polyfill would be several times the size of a content script. Both browsers give promises under this name.
declare const chrome: Browser;
export const { runtime } = chrome;

/** Sends a message to the background. There is no reply if the extension was updated or removed meanwhile. */
export async function tell<N extends keyof FromFrame>(name: N, ...args: Args<N>): Promise<Reply | undefined> {
  try {
    return await runtime.sendMessage<Call, Reply>({ name, args });
  } catch {
    return undefined;
  }
}
