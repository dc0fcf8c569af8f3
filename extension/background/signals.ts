/** Sends the two signals that page/signal.ts reads. */
import browser from 'webextension-polyfill';
import { compileDelayOf } from '../../ui/menu/settings.ts';
import { isFirefox } from '../browser.ts';
import type { Boot } from '../messages.ts';
import { signalName } from '../page/frame.ts';
import { settingsStore } from '../settings.ts';
import { armedTab, armedTabs, type ArmedTab } from './armed-tabs.ts';
import { newQueue } from './queue.ts';

type Rule = Omit<browser.DeclarativeNetRequest.Rule, 'id'>;
type ResponseHeaders = browser.DeclarativeNetRequest.RuleActionResponseHeadersItemType[];

const policyHeaders = [{ header: 'Content-Security-Policy' }, { header: 'Content-Security-Policy-Report-Only' }];

const forFirefox: ResponseHeaders = [
  // Without this it hides a cross-origin frame's own Server-Timing from the frame.
  { header: 'Timing-Allow-Origin', operation: 'append', value: '*' },
  // It caches headers as we changed them, and would give them to other tabs.
  { header: 'Cache-Control', operation: 'set', value: 'no-store' },
];

const inTurn = newQueue();

async function bootOf(tab: ArmedTab): Promise<Boot> {
  return { compileDelay: compileDelayOf(await settingsStore.load()), capture: tab.asked?.onLoad };
}

function headerRule(tabId: number, boot: Boot, condition: object = {}): Rule {
  const value = `${signalName};desc="${encodeURIComponent(JSON.stringify(boot))}"`;
  const responseHeaders: ResponseHeaders = [{ header: 'Server-Timing', operation: 'append', value }];
  if (isFirefox) responseHeaders.push(...forFirefox);
  return {
    condition: { tabIds: [tabId], resourceTypes: ['main_frame', 'sub_frame'], ...condition },
    action: { type: 'modifyHeaders', responseHeaders },
  };
}

async function rulesFor(tabId: number, tab: ArmedTab): Promise<Rule[]> {
  const boot = await bootOf(tab);
  // Firefox's rules cannot look at a response.
  if (isFirefox) return [headerRule(tabId, boot)];
  return [
    headerRule(tabId, boot, { responseHeaders: policyHeaders }),
    headerRule(tabId, { ...boot, allowsEval: true }, { excludedResponseHeaders: policyHeaders }),
  ];
}

/** Has the browser mark the documents of every armed tab, and of no other. The rules outlive the background. */
export function updateHeaders(): Promise<void> {
  return inTurn(async () => {
    const rules = await Promise.all([...(await armedTabs())].map(([tabId, tab]) => rulesFor(tabId, tab)));
    const addRules = rules.flat().map((rule, index) => ({ ...rule, id: index + 1 }));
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
    args: [signalName, tab ? JSON.stringify(await bootOf(tab)) : null],
  });
}
