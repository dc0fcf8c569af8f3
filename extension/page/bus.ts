/**
 * How our scripts in the page's world and in the extension's isolated world talk, synchronously. The events go to
 * `performance`: both worlds share it, the page's listeners never hear them, and document.open() leaves ours in place.
 */

export const topics = {
  /** The page made a WebGL context. */
  webGl: 'framelens:webgl',
  /** Asks for the frame's `Boot` as JSON. A frame that is not armed gets no answer. */
  boot: 'framelens:boot',
  /** Asks for the text of the armed script. */
  source: 'framelens:source',
  /** The loader could not run that text. */
  refused: 'framelens:refused',
  /** The page has a service worker, so its next load will not pass the rule that adds our header. */
  served: 'framelens:served',
  /** Carries the armed script's message port. */
  connect: 'framelens:connect',
} as const;

export function ask(bus: EventTarget, topic: string): string | undefined {
  let reply: string | undefined;
  const hear = (event: Event): void => void (reply = (event as CustomEvent<string>).detail);
  bus.addEventListener(`${topic}!`, hear);
  bus.dispatchEvent(new Event(topic));
  bus.removeEventListener(`${topic}!`, hear);
  return reply;
}

/** An answered question is also cancelled, which is all that a yes-or-no asker needs to look at. */
export function answer(topic: string, reply: () => string | undefined): void {
  performance.addEventListener(topic, (event) => {
    const detail = reply();
    if (!detail) return;
    event.preventDefault();
    performance.dispatchEvent(new CustomEvent(`${topic}!`, { detail }));
  });
}

export function once(topic: string, listener: (event: Event) => void): void {
  performance.addEventListener(topic, listener, { once: true });
}
