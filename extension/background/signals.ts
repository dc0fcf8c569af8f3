/** Sends the two signals that page/signal.ts reads. */
import browser from 'webextension-polyfill';
import { compileDelayOf } from '../../ui/menu/settings.ts';
import { isFirefox } from '../browser.ts';
import type { Boot } from '../messages.ts';
import { signalName } from '../page/frame.ts';
import { settingsStore } from '../settings.ts';
import { armedTab, armedTabs, type ArmedTab } from './armed-tabs.ts';
import { newQueue } from './queue.ts';

type ResponseHeaders = browser.DeclarativeNetRequest.RuleActionResponseHeadersItemType[];

const forFirefox: ResponseHeaders = [
  // Without this it hides a cross-origin frame's own Server-Timing from the frame.
  { header: 'Timing-Allow-Origin', operation: 'append', value: '*' },
  // It caches headers as we changed them, and would give them to other tabs.
  { header: 'Cache-Control', operation: 'set', value: 'no-store' },
];

const inTurn = newQueue();

async function bootText(tab: ArmedTab): Promise<string> {
  const boot: Boot = { compileDelay: compileDelayOf(await settingsStore.load()), capture: tab.asked?.onLoad };
  return JSON.stringify(boot);
}

async function headerRule(id: number, tabId: number, tab: ArmedTab): Promise<browser.DeclarativeNetRequest.Rule> {
  const value = `${signalName};desc="${encodeURIComponent(await bootText(tab))}"`;
  const responseHeaders: ResponseHeaders = [{ header: 'Server-Timing', operation: 'append', value }];
  if (isFirefox) responseHeaders.push(...forFirefox);
  return {
    id,
    condition: { tabIds: [tabId], resourceTypes: ['main_frame', 'sub_frame'] },
    action: { type: 'modifyHeaders', responseHeaders },
  };
}

/** Has the browser mark the documents of every armed tab, and of no other. The rules outlive the background. */
export function updateHeaders(): Promise<void> {
  return inTurn(async () => {
    const tabs = [...(await armedTabs())];
    const addRules = await Promise.all(tabs.map(([tabId, tab], index) => headerRule(index + 1, tabId, tab)));
    const removeRuleIds = (await browser.declarativeNetRequest.getSessionRules()).map(({ id }) => id);
    await browser.declarativeNetRequest.updateSessionRules({ removeRuleIds, addRules });
  });
}

/** Runs in a frame's isolated world, so it can use nothing from this module. */
function writeNote(name: string, note: string | null): void {
  if (globalThis.framelensFrame) globalThis.framelensFrame.needsNote = false;
  try {
    if (note) sessionStorage.setItem(name, note);
    else sessionStorage.removeItem(name);
  } catch {
    // A sandboxed frame has no storage, and relies on the header.
  }
}

/** Tells the next page in each of these frames whether it is armed. Rejects where the browser forbids us the page. */
export async function leaveNotes(tabId: number, frameIds?: number[]): Promise<void> {
  const tab = await armedTab(tabId);
  await browser.scripting.executeScript({
    target: frameIds ? { tabId, frameIds } : { tabId, allFrames: true },
    injectImmediately: true,
    func: writeNote,
    args: [signalName, tab ? await bootText(tab) : null],
  });
}
