/** Rewrites a fresh capture's stacks through the page's source maps, so that they stay resolved in its file. */
import type { Capture, StackFrame } from '../../capture/model.ts';
import { hideViolations } from '../csp.ts';
import { loadMappedScript } from './load.ts';
import { originalFrame } from './original-frame.ts';

const timeLimit = 5000;
/** Addresses that the page's policy forbids us to fetch. Each try would put an error in the console. */
const refused = new Set<string>();

/** Never rejects: a frame whose map is missing, broken or slow stays as the browser gave it. */
export async function resolveStacks(capture: Capture, stop?: AbortSignal): Promise<void> {
  const urls = new Set(capture.stacks.flatMap((stack) => stack.map((frame) => frame.url)));
  // An inline script has the page's own address, and loading a page again may have effects.
  const isPage = (url: string): boolean => url.split('#')[0] === location.href.split('#')[0];
  const scripts = [...urls].filter((url) => /^https?:/.test(url) && !isPage(url) && !refused.has(url));
  if (scripts.length === 0) return;

  const asked = new Set<string>();
  const stopHiding = hideViolations(
    (blocked) => asked.has(blocked),
    (blocked) => refused.add(blocked),
  );
  const signal = AbortSignal.any([AbortSignal.timeout(timeLimit), ...(stop ? [stop] : [])]);
  const request = (url: string): Promise<Response> => {
    asked.add(url);
    return fetch(url, { signal, cache: scripts.includes(url) ? 'force-cache' : 'default' });
  };
  const loads = scripts.map(async (url) => [url, await loadMappedScript(url, request).catch(() => undefined)] as const);
  const mapped = new Map(await Promise.all(loads));
  stopHiding();

  const resolved = new Map<string, StackFrame>();
  function resolve(frame: StackFrame): StackFrame {
    const script = mapped.get(frame.url);
    if (!script) return frame;
    const key = `${frame.line}:${frame.column}:${frame.name}:${frame.url}`;
    if (!resolved.has(key)) resolved.set(key, originalFrame(frame, script));
    return resolved.get(key)!;
  }
  capture.stacks.forEach((stack, index) => (capture.stacks[index] = stack.map(resolve)));
}
