/** For `ViewerOptions.startReplayWorker`. Apart from the rest, so that only bundles that can have a worker get one. */
export function startReplayWorker(): Worker {
  return new Worker(new URL('./worker.ts', import.meta.url), { type: 'module', name: 'Framelens replay' });
}
