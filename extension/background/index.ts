// The background. The browser starts it for an event and stops it when idle, so every listener is added at once.
import browser from 'webextension-polyfill';
import { compileDelayOf, requestFor } from '../../ui/menu/settings.ts';
import { dispatch, type FromFrame, type FromShell, type Handlers } from '../messages.ts';
import { listen } from '../send.ts';
import { settingsStore } from '../settings.ts';
import { armedTab, armedTabs } from './armed-tabs.ts';
import { arm, disarm, forget, frameArmed, frameRefused, injectToolbox, tabNavigated, webGlSeen } from './arming.ts';
import { cancelCapture, captureTab, editProgram, receiveCapture } from './captures.ts';
import { tellFrames, type FrameAddress } from './frames.ts';
import { updateInjection } from './injection.ts';
import { updateHeaders } from './signals.ts';
import { tabStatus } from './tab-status.ts';
import { showFiles, takeFiles } from './viewer-tab.ts';

const fromFrame: Handlers<FromFrame, [FrameAddress]> = {
  webGlSeen,
  frameArmed,
  frameRefused,
  needTools: injectToolbox,
  captured: (frame, file, summary, createdAt) => receiveCapture(frame, { file, summary, createdAt }),
};

const fromShell: Handlers<FromShell> = {
  isArmed: async (tabId) => (await armedTab(tabId)) !== undefined,
  arm,
  disarm,
  tabStatus,
  captureTab,
  reloadAndCapture: (tabId, onLoad, destination) => arm(tabId, { destination, ofEveryFrame: true, onLoad }),
  cancelCapture,
  driveClock: (tabId, command) => tellFrames(tabId, command),
  editProgram,
  openViewer: showFiles,
  takeFiles,
};

// The browser fills in the sender, so a web page cannot pass for one of our own.
listen((call, { url = '', tab, frameId = 0 }) => {
  if (url.startsWith(browser.runtime.getURL(''))) return dispatch(fromShell, call);
  if (tab?.id === undefined) return undefined;
  const frame: FrameAddress = { tabId: tab.id, frameId, site: URL.parse(url)?.host ?? '' };
  return dispatch(fromFrame, call, frame);
});

// An armed tab has a popup, so only the others get here. Where arming fails, the button's title says why.
browser.action.onClicked.addListener(({ id }) => {
  if (id !== undefined) arm(id).catch(console.warn);
});

browser.commands.onCommand.addListener(async (_command, tab) => {
  if (tab?.id === undefined) return;
  if (await armedTab(tab.id)) await captureTab(tab.id, requestFor(await settingsStore.load()), 'tab');
  else await arm(tab.id).catch(console.warn);
});

browser.tabs.onUpdated.addListener((tabId, { status }) => status && void tabNavigated(tabId));
browser.tabs.onActivated.addListener(updateInjection);
browser.tabs.onRemoved.addListener(forget);
browser.tabs.onReplaced.addListener((_added, removed) => forget(removed));

settingsStore.onChange(async (settings) => {
  await updateHeaders();
  for (const tabId of (await armedTabs()).keys()) {
    await tellFrames(tabId, 'setShaderCompileDelay', compileDelayOf(settings));
  }
});
