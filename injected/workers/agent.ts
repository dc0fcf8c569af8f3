/** Runs inside a worker, and captures there on the page's behalf. */
import { retainRealm } from '../realm.ts';
import { Arrivals } from './arrivals.ts';
import { addressGlobal, canvasesIn, connectKey, rollCall, rollCallChannel, type FromAgent } from './protocol.ts';
import { relocate } from './relocate.ts';
import { serve } from './serve.ts';

export function isInWorker(): boolean {
  return 'DedicatedWorkerGlobalScope' in globalThis;
}

/** Whether the page put this script in the worker. Otherwise the worker's own code loaded it. */
export function wasInjected(): boolean {
  return addressGlobal in globalThis;
}

export function startAgent(): void {
  const realm = retainRealm();
  const arrivals = new Arrivals();
  const failedToLoad = wasInjected() ? standIn() : answerRollCalls();

  // Added before the worker's own listeners, so that it can keep our one message from them.
  const onMessage = (event: MessageEvent): void => {
    if (event.data?.[connectKey] === true) {
      event.stopImmediatePropagation();
      if (failedToLoad()) event.ports[0].postMessage({ type: 'unloadable' } satisfies FromAgent);
      else serve(event.ports[0], realm, arrivals);
      return;
    }
    for (const canvas of canvasesIn(event.data)) realm.canvases.noteArrival(canvas, arrivals.add(canvas));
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
