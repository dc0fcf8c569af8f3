// Runs first in every frame's isolated world, and only listens until one of our scripts in the page's world speaks.
import type { Browser } from 'webextension-polyfill';
import { scripts } from '../files.ts';
import type { Call, FromFrame } from '../messages.ts';
import { answer, once, topics } from './bus.ts';
import type { Frame } from './frame.ts';
import { isBeyondSignals, readSignal } from './signal.ts';

// The polyfill would be several times this script's size. Both browsers give promises under this name.
declare const chrome: Browser;

const frame: Frame = (globalThis.framelensFrame = {});
let signal: { boot?: string } | undefined;
let usesWebGl = false;

const boot = (): string | undefined => (signal ??= { boot: readSignal(frame) }).boot;

async function tell(name: keyof FromFrame): Promise<void> {
  try {
    await chrome.runtime.sendMessage<Call>({ name, args: [] });
  } catch {
    // The extension was updated or removed while this page was open.
  }
}

function armedSource(): string {
  const url = chrome.runtime.getURL(scripts.armed);
  const request = new XMLHttpRequest();
  request.open('GET', url, false);
  request.send();
  return `${request.responseText}//# sourceURL=${url}`;
}

// The armed script is offered only while an armed tab is in front or loading, so a frame that cannot know takes it.
answer(topics.boot, () => boot() ?? (isBeyondSignals() ? '{}' : undefined));
answer(topics.source, () => boot() && armedSource());

once(topics.refused, () => tell('frameRefused'));
once(topics.served, () => (frame.needsNote = true));
once(topics.connect, (event) => {
  frame.port = (event as MessageEvent).ports[0];
  void tell('frameArmed');
});
once(topics.webGl, () => {
  usesWebGl = true;
  void tell('webGlSeen');
});

// The browser resets the toolbar button for a page that returns from the back-forward cache, but runs no script again.
addEventListener('pageshow', async ({ persisted }) => {
  if (persisted && frame.port) await tell('frameArmed');
  if (persisted && usesWebGl) await tell('webGlSeen');
});
