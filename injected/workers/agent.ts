/** Runs inside a worker, and captures there on the page's behalf. */
import type { Job, Source } from '../jobs/job.ts';
import { messageOf } from '../patch.ts';
import { retainRealm, type Realm } from '../realm.ts';
import type { Recorded } from '../recorder/recording.ts';
import { addressGlobal, canvasesIn, connectKey, rollCall, rollCallChannel } from './protocol.ts';
import type { FromAgent, ToAgent, WorkerTarget } from './protocol.ts';
import { relocate } from './relocate.ts';

export function isInWorker(): boolean {
  return 'DedicatedWorkerGlobalScope' in globalThis;
}

/** Whether the page put this script in the worker. Otherwise the worker's own code loaded it. */
export function wasInjected(): boolean {
  return addressGlobal in globalThis;
}

export function startAgent(): void {
  const realm = retainRealm();
  const arrived: WeakRef<OffscreenCanvas>[] = [];
  const failedToLoad = wasInjected() ? standIn() : answerRollCalls();

  // Added before the worker's own listeners, so that it can keep our one message from them.
  const onMessage = (event: MessageEvent): void => {
    if (event.data?.[connectKey] === true) {
      event.stopImmediatePropagation();
      if (failedToLoad()) event.ports[0].postMessage({ type: 'unloadable' } satisfies FromAgent);
      else serve(event.ports[0], realm, arrived);
      return;
    }
    for (const canvas of canvasesIn(event.data)) {
      realm.canvases.noteArrival(canvas, arrived.length);
      arrived.push(new WeakRef(canvas));
    }
  };
  addEventListener('message', onMessage, true);
}

/** Takes the real script's place. Returns a test of whether that script could not even be fetched. */
function standIn(): () => boolean {
  const address = Reflect.get(globalThis, addressGlobal) as string;
  Reflect.deleteProperty(globalThis, addressGlobal);
  let addressesUsed = 0;
  let failed = false;
  relocate(address, () => addressesUsed++);
  const onError = (event: ErrorEvent): void => {
    // The first address is our own import. A network error after more than that is the script's own affair.
    if (addressesUsed !== 1 || event.error?.name !== 'NetworkError') return;
    failed = true;
    event.preventDefault();
  };
  addEventListener('error', onError);
  setTimeout(() => removeEventListener('error', onError));
  return () => failed;
}

function answerRollCalls(): () => boolean {
  const channel = new BroadcastChannel(rollCallChannel);
  channel.onmessage = ({ data }) => data === rollCall && channel.postMessage(location.href);
  channel.postMessage(location.href);
  return () => false;
}

function serve(port: MessagePort, realm: Realm, arrived: WeakRef<OffscreenCanvas>[]): void {
  const jobs = new Map<number, Job>();
  const send = (message: FromAgent): void => port.postMessage(message);
  const fail = (id: number, error: unknown): void => {
    jobs.delete(id);
    send({ type: 'failed', id, message: messageOf(error) });
  };

  function report(): void {
    const canvases = realm.canvases
      .summaries()
      .map((each) => ({ ...each, arrival: realm.canvases.arrivalOf(each.id) }));
    send({ type: 'status', status: { canvases, fps: canvases.length > 0 ? realm.fps() : 0 } });
  }

  function deliver(id: number, recorded: Recorded): void {
    jobs.delete(id);
    realm.programs.remember(recorded);
    recorded.finished.then((capture) => send({ type: 'captured', id, capture })).catch((error) => fail(id, error));
  }

  function sourceOf(target: WorkerTarget): Source {
    if (!('arrival' in target)) return realm.sourceFor(target);
    const canvas = arrived[target.arrival]?.deref();
    // The request may overtake the message that brings the canvas.
    return canvas ? realm.sourceOf(canvas) : realm.sourceFor({});
  }

  function handle(message: ToAgent): void {
    switch (message.type) {
      case 'status':
        return report();
      case 'capture': {
        const { id } = message;
        const job = sourceOf(message.target)(message.plan, {
          onStart: () => send({ type: 'started', id }),
          onEnd: (recorded) => deliver(id, recorded),
          onFail: (reason) => fail(id, reason),
        });
        return void jobs.set(id, job);
      }
      case 'stop': {
        const job = jobs.get(message.id);
        const recorded = job?.stop();
        if (typeof recorded === 'object') deliver(message.id, recorded);
        else if (job) fail(message.id, 'The capture was stopped before the worker made a WebGL call.');
        return;
      }
      case 'cancel':
        jobs.get(message.id)?.cancel();
        return void jobs.delete(message.id);
      case 'log':
        return jobs.get(message.id)?.log(message.text);
      case 'runEvery':
        return realm.runEvery(message.frames);
      case 'runOneFrame':
        return realm.runOneFrame();
      case 'compileDelay':
        return realm.setCompileDelay(message.milliseconds);
      case 'rebuild': {
        const { id, program, vertex, fragment, createdAt } = message;
        const onCompiled = (): void => send({ type: 'rebuilt', id });
        const onError = (reason: string): void => fail(id, reason);
        return realm.programs.rebuildById(program, { vertex, fragment, onCompiled, onError }, createdAt);
      }
      case 'disconnect':
        jobs.forEach((job) => job.cancel());
        stopReporting();
        realm.runEvery(1);
        realm.setCompileDelay(0);
        return port.close();
    }
  }

  const stopReporting = realm.onContext(() => queueMicrotask(report));
  port.onmessage = ({ data }: MessageEvent<ToAgent>) => {
    try {
      handle(data);
    } catch (error) {
      if ('id' in data) fail(data.id, error);
    }
  };
}
