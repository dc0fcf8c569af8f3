import { realNow } from '../../capture/time.ts';

// Taken before the clock wraps it, so that these requests are not counted as the page's.
const requestFrame = globalThis.requestAnimationFrame?.bind(globalThis);
let askedAt: number | undefined;

/** Milliseconds for which the browser has owed a frame. It holds them back while the GPU works on earlier ones. */
export function displayWait(): number {
  if (askedAt === undefined) {
    askedAt = realNow();
    requestFrame(() => (askedAt = undefined));
  }
  return realNow() - askedAt;
}
