/** Runs first in every frame of the page that `framelens capture` opens, and again in its workers. */
import { startInjected } from '../../injected/entry.ts';
import { CaptureAgent } from './agent.ts';

declare global {
  interface Window {
    __framelensAgent?: CaptureAgent;
  }
}

startInjected((spector) => {
  // The page may set markers through it, or put its own in its place.
  Object.defineProperty(window, 'spector', { value: spector, writable: true, configurable: true });
  if (!window.__framelensAgent) Object.defineProperty(window, '__framelensAgent', { value: new CaptureAgent(spector) });
});
