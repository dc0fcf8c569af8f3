/**
 * How our scripts in the page's world and in the extension's isolated world talk, synchronously. The events go to
 * `performance`: both worlds share it, the page's listeners never hear them, and document.open() leaves ours in place.
 */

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
