/** The browser's own clock. The build puts these in place of the globals, so that only the page gets virtual time. */
import { nextTask } from '../../../capture/next-task.ts';

const scope = globalThis;

export const setTimeout = scope.setTimeout.bind(scope);
export const clearTimeout = scope.clearTimeout.bind(scope);
export const setInterval = scope.setInterval.bind(scope);
export const clearInterval = scope.clearInterval.bind(scope);
export const Date = scope.Date;

const requestFrame = scope.requestAnimationFrame?.bind(scope);
let getsFrames = requestFrame !== undefined;

/** Waits until the browser has laid the page out and shown it. An iframe out of sight is never shown. */
export async function nextDisplay(): Promise<void> {
  if (!getsFrames) return;
  const mayBeHidden = typeof window === 'undefined' || window.top !== window;
  await new Promise<void>((resolve) => {
    const giveUp = (): void => resolve(void (getsFrames = false));
    const patience = mayBeHidden ? setTimeout(giveUp, 2000) : undefined;
    requestFrame(() => resolve(clearTimeout(patience)));
  });
  await nextTask();
}
