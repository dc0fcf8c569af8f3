// Runs first in every frame's isolated world, and only listens until one of our scripts in the page's world speaks.
import { scripts } from '../files.ts';
import { answer, once } from './bus.ts';
import type { Frame } from './frame.ts';
import { isBeyondSignals, readSignal } from './signal.ts';
import { runtime, tell } from './tell.ts';
import * as topics from './topics.ts';

const frame: Frame = (globalThis.framelensFrame = {});
let signal: { boot?: string } | undefined;
let usesWebGl = false;

const boot = (): string | undefined => (signal ??= { boot: readSignal(frame) }).boot;

function textOf(script: string): string {
  const url = runtime.getURL(script);
  const request = new XMLHttpRequest();
  request.open('GET', url, false);
  request.send();
  return `${request.responseText}//# sourceURL=${url}`;
}

// The armed script is offered only while an armed tab is in front or loading, so a frame that cannot know takes it.
answer(topics.boot, () => boot() ?? (isBeyondSignals() ? '{}' : undefined));
answer(topics.armedText, () => boot() && textOf(scripts.armed));
answer(topics.toolboxText, () => frame.port && textOf(scripts.toolbox));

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
