/** The worker bundle: one file that works through importScripts and through import. */
import { openCapture, saveCapture } from '../injected/files.ts';
import { Spector } from '../injected/spector.ts';
import { isInWorker, startAgent } from '../injected/workers/agent.ts';

if (isInWorker()) {
  startAgent();
  Object.assign(globalThis, { SPECTOR: { Spector, openCapture, saveCapture } });
}
