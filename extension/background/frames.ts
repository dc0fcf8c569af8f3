/** Calls to the armed frames of a tab. */
import browser from 'webextension-polyfill';
import type { Args, Call, Reply, ToFrame } from '../messages.ts';
import { valueOf } from '../send.ts';
import { armedTab, changeTab } from './armed-tabs.ts';

export interface FrameAddress {
  tabId: number;
  frameId: number;
  site: string;
}

export async function callFrame<N extends keyof ToFrame>(
  tabId: number,
  frameId: number,
  name: N,
  ...args: Args<N>
): Promise<unknown> {
  const before = (await armedTab(tabId))?.frames[frameId];
  const reply = await browser.tabs
    .sendMessage<Call, Reply | undefined>(tabId, { name, args }, { frameId })
    .catch(() => undefined);
  if (reply) return valueOf(reply);
  // A new page may have taken the frame while the old one failed to answer.
  await changeTab(tabId, ({ frames }) => frames[frameId]?.since === before?.since && delete frames[frameId]);
  throw new Error('That page has closed or reloaded. Choose a canvas and capture again.');
}

/** Tells every armed frame, and waits for none: one that is stuck must not hold up the rest. */
export async function tellFrames<N extends keyof ToFrame>(tabId: number, name: N, ...args: Args<N>): Promise<void> {
  for (const [frameId, { armed }] of Object.entries((await armedTab(tabId))?.frames ?? {})) {
    if (armed) callFrame(tabId, Number(frameId), name, ...args).catch(() => undefined);
  }
}
