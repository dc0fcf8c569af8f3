/** Gets the toolbox into the page: from the background where the caller can wait, and by eval where it cannot. */
import { ask, once } from './bus.ts';
import type { Tools } from './toolbox.ts';
import * as topics from './topics.ts';

/** After this long the extension is taken to be gone. */
const patience = 20_000;

// Taken now, since a page may replace them later.
const { performance: bus, eval: evaluate, setTimeout: setTimer } = globalThis;

let tools: Tools | undefined;
let arrival: Promise<void> | undefined;
let arrived: (() => void) | undefined;
let askBackground: (() => void) | undefined;

/** `stopCapture` cannot wait, so a page that may forbid eval gets the toolbox before it needs it. */
export function expectTools(request: () => void, allowsEval: boolean): void {
  askBackground = request;
  once(topics.tools, (event) => {
    tools = (event as CustomEvent<Tools>).detail;
    arrived?.();
  });
  if (!allowsEval) void requestTools();
  document.addEventListener('DOMContentLoaded', () => {
    if (document.querySelector('meta[http-equiv="content-security-policy" i]')) void requestTools();
  });
}

function requestTools(): Promise<void> {
  return (arrival ??= new Promise((resolve) => {
    arrived = resolve;
    setTimer(resolve, patience);
    askBackground?.();
  }));
}

export async function toolsSoon(): Promise<Tools> {
  if (!tools) await requestTools();
  return toolsNow();
}

export function toolsNow(): Tools {
  try {
    if (!tools) evaluate(ask(bus, topics.toolboxText) ?? '');
  } catch {
    void requestTools();
  }
  if (tools) return tools;
  throw new Error(
    "Framelens is still loading, and this page's Content Security Policy keeps it from loading at once. " +
      'Use "await spector.capture()", or try again in a moment.',
  );
}
