/** Runs first in every frame of a page that `framelens validate` opens, and again in its workers. */
import { startInjected } from '../../injected/entry.ts';
import { Stepper } from './repeatable/stepper.ts';

declare global {
  var __framelensStepper: Stepper | undefined;
}

if (!globalThis.__framelensStepper) {
  startInjected((spector) => {
    Object.defineProperty(window, 'spector', { value: spector, writable: true, configurable: true });
  });
  Object.defineProperty(globalThis, '__framelensStepper', { value: new Stepper() });
}
