/** How a frame learns, before the page's first script and so without waiting for a message, that its tab is armed. */
import { ask } from './bus.ts';
import { signalName, type Frame } from './frame.ts';
import * as topics from './topics.ts';

/** The frame's `Boot` as JSON, or undefined where nothing says that it is armed. */
export function readSignal(frame: Frame): string | undefined {
  // Always taken, so that the page never finds it.
  const note = attempt(takeNote);
  const sure = attempt(fromHeader) ?? attempt(fromParent);
  frame.needsNote = !sure && !!note;
  addEventListener('pagehide', () => frame.needsNote && sessionStorage.setItem(signalName, '{}'));
  return sure ?? note;
}

/** The browser adds this header to an armed tab's documents, whatever their origin. */
function fromHeader(): string | undefined {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const entry = navigation.serverTiming.find(({ name }) => name === signalName);
  return entry && decodeURIComponent(entry.description);
}

/** For about:blank, srcdoc and blob: frames, which have no headers. */
function fromParent(): string | undefined {
  const boot = parent === window ? undefined : ask(parent.performance, topics.boot);
  // A capture that was asked of the page's loading is not for the frames that it adds later.
  const isLate = boot && parent.document.readyState === 'complete';
  return isLate ? JSON.stringify({ ...JSON.parse(boot), capture: undefined }) : boot;
}

/** For files, and pages that a service worker serves. The page before this one left the note as it went. */
function takeNote(): string | undefined {
  const note = sessionStorage.getItem(signalName);
  if (note) sessionStorage.removeItem(signalName);
  return note ?? undefined;
}

/** Each source is forbidden in some frames. */
function attempt(read: () => string | undefined): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** A sandboxed srcdoc frame or a data: frame has no header, no storage and no parent that it may ask. */
export function isBeyondSignals(): boolean {
  return origin === 'null' && parent !== window && /^(about|data|blob):/.test(location.protocol);
}
