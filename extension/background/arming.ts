/** Arms and disarms tabs, and follows their frames. */
import browser from 'webextension-polyfill';
import { compileDelayOf } from '../../ui/menu/settings.ts';
import { scripts } from '../files.ts';
import { settingsStore } from '../settings.ts';
import { armedTab, changeTab, changeTabs, type ArmedTab } from './armed-tabs.ts';
import { callFrame, type FrameAddress } from './frames.ts';
import { reloadInjected, updateInjection } from './injection.ts';
import { within } from './patience.ts';
import { leaveNotes, updateHeaders } from './signals.ts';
import { showButton } from './toolbar.ts';

const notePatience = 3000;

/** Reloads the tab armed, whether or not it was before. */
export async function arm(tabId: number, asked?: ArmedTab['asked']): Promise<void> {
  const wasArmed = await changeTabs((tabs) => {
    const before = tabs.get(tabId);
    tabs.set(tabId, { ...before, frames: {}, asked });
    return before !== undefined;
  });
  try {
    await within(notePatience, leaveNotes(tabId));
  } catch (cause) {
    if (!wasArmed) {
      await forget(tabId);
      await showButton(tabId, 'forbidden');
      throw new Error('The browser keeps extensions out of this page. For a file, allow Framelens access to files.', {
        cause,
      });
    }
  }
  await updateHeaders();
  await reloadInjected(tabId);
}

/** Reloads the tab, since only that takes the hooks out of functions that the page has kept. */
export async function disarm(tabId: number): Promise<void> {
  await forget(tabId);
  await Promise.allSettled([within(notePatience, leaveNotes(tabId)), showButton(tabId, 'unseen')]);
  await browser.tabs.reload(tabId);
}

export async function forget(tabId: number): Promise<void> {
  if (await changeTabs((tabs) => tabs.delete(tabId))) await Promise.all([updateHeaders(), updateInjection()]);
}

/** The browser has just reset the button, or is about to. */
export async function tabNavigated(tabId: number): Promise<void> {
  if (await armedTab(tabId)) await Promise.all([showButton(tabId, 'armed'), updateInjection()]);
}

export async function frameArmed({ tabId, frameId, site }: FrameAddress): Promise<void> {
  // A note can outlast the tab's arming. The frame must not pass it on.
  if (!(await armedTab(tabId))) return leaveNotes(tabId, [frameId]);
  await browser.scripting.executeScript({
    target: { tabId, frameIds: [frameId] },
    injectImmediately: true,
    files: [`/${scripts.relay}`],
  });
  await changeTab(tabId, (tab) => (tab.frames[frameId] = { site, since: Date.now(), armed: true }));
  await showButton(tabId, 'armed');
  // A note from the page before does not carry the delay.
  const delay = compileDelayOf(await settingsStore.load());
  if (delay > 0) await callFrame(tabId, frameId, 'setShaderCompileDelay', delay);
}

export async function injectToolbox({ tabId, frameId }: FrameAddress): Promise<void> {
  await browser.scripting.executeScript({
    target: { tabId, frameIds: [frameId] },
    injectImmediately: true,
    world: 'MAIN',
    files: [`/${scripts.toolbox}`],
  });
}

export async function webGlSeen({ tabId, frameId, site }: FrameAddress): Promise<void> {
  if (!(await armedTab(tabId))) return showButton(tabId, 'webGl');
  const [{ result: armed }] = await browser.scripting.executeScript({
    target: { tabId, frameIds: [frameId] },
    injectImmediately: true,
    func: () => globalThis.framelensFrame?.port !== undefined,
  });
  if (!armed) await changeTab(tabId, (tab) => (tab.frames[frameId] = { site, since: Date.now(), armed: false }));
}

/** From now on the tab gets the armed script itself, and the frame that went without is loaded again. */
export async function frameRefused({ tabId, frameId }: FrameAddress): Promise<void> {
  const isNews = await changeTab(tabId, (tab) => !tab.strict && (tab.strict = true));
  if (!isNews) return;
  await Promise.all([updateInjection(), leaveNotes(tabId, [frameId])]);
  await browser.scripting.executeScript({ target: { tabId, frameIds: [frameId] }, func: () => location.reload() });
}
