/** Runs jobs off the main thread. It reads the file for itself: copying a large capture across would be a long task. */
import { readCapture } from '../../../capture/file/read.ts';
import { messageOf } from '../../../capture/wording.ts';
import { ReplayHost, type Outcome } from './host.ts';
import type { FromWorker, ToWorker } from './worker-runner.ts';

let host: Promise<ReplayHost> | undefined;
let running: AbortController | undefined;

const send = (message: FromWorker): void => postMessage(message);

addEventListener('message', async ({ data }: MessageEvent<ToWorker>) => {
  if (data.kind === 'cancel') return running?.abort();
  running = new AbortController();
  const progress = { signal: running.signal, onProgress: (fraction: number) => send({ fraction }) };
  host ??= readCapture(data.file).then((capture) => new ReplayHost(capture));
  const outcome = await host.then(
    (ready) => ready.run(data.call, progress),
    (error): Outcome => ({ failure: 'unstarted', message: messageOf(error) }),
  );
  try {
    send({ outcome });
  } catch (error) {
    send({ outcome: { failure: 'failed', message: messageOf(error) } });
  }
});
