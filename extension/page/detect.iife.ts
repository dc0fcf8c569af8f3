// Runs in every page's own world, so it does as little as can be: it notices WebGL contexts being made.
import * as topics from './topics.ts';

// Taken now, since a page may replace these later.
const { apply } = Reflect;
const announce = performance.dispatchEvent.bind(performance, new Event(topics.webGl));

/** A proxy keeps the function's name, length and native look. */
function watch(prototype: object | undefined, name: string, meansWebGl: (args: unknown[]) => boolean): void {
  const methods = prototype as Record<string, () => unknown> | undefined;
  if (!methods?.[name]) return;
  methods[name] = new Proxy(methods[name], {
    apply(method, canvas, args: unknown[]) {
      const result: unknown = apply(method, canvas, args);
      if (result && meansWebGl(args)) announce();
      return result;
    },
  });
}

const asksForWebGl = (args: unknown[]): boolean => typeof args[0] === 'string' && /webgl/.test(args[0]);

watch(HTMLCanvasElement.prototype, 'getContext', asksForWebGl);
watch(globalThis.OffscreenCanvas?.prototype, 'getContext', asksForWebGl);
// What a worker does with the canvas cannot be seen from here, and it is nearly always WebGL.
watch(HTMLCanvasElement.prototype, 'transferControlToOffscreen', () => true);
