import { computed, onScopeDispose, shallowRef, toValue, watch, type MaybeRefOrGetter, type Ref } from 'vue';
import type { CaptureOptions, CaptureTarget, ICapture, Spector, SpectorEvent } from '../../library/index.ts';
import { asError, useSpector } from './provider.ts';

/** Runs `start` for each Spector that the provider has, and its result when that Spector or the component goes. */
function whileReady(start: (spector: Spector) => () => void, also?: () => unknown): void {
  const { spector } = useSpector();
  watch([spector, () => also?.()], ([ready], _before, onCleanup) => ready && onCleanup(start(ready)), {
    immediate: true,
    flush: 'sync',
  });
}

/** Hears of each event whose name matches, as in `capture:*`, for as long as the component lives. */
export function useSpectorEvent(pattern: MaybeRefOrGetter<string>, handler: (event: SpectorEvent) => void): void {
  whileReady(
    (spector) => spector.on(toValue(pattern), handler),
    () => toValue(pattern),
  );
}

export interface CaptureState {
  /** Waits for the Spector. Gives undefined, and sets `error`, if the capture fails. */
  capture(target?: CaptureTarget, options?: CaptureOptions): Promise<ICapture | undefined>;
  latest: Readonly<Ref<ICapture | undefined>>;
  capturing: Readonly<Ref<boolean>>;
  error: Readonly<Ref<Error | undefined>>;
}

/** With no target here or in `capture`, it takes the page's first canvas that has a WebGL context. */
export function useCapture(target?: MaybeRefOrGetter<CaptureTarget | null | undefined>): CaptureState {
  const provided = useSpector();
  const latest = shallowRef<ICapture>();
  const error = shallowRef<Error>();
  const running = shallowRef<Promise<ICapture | undefined>>();
  const unmounted = new AbortController();
  const { signal } = unmounted;
  onScopeDispose(() => unmounted.abort());

  async function ready(): Promise<Spector> {
    if (provided.loading.value) {
      await new Promise<void>((resolve) => {
        const finish = (): void => {
          stop();
          signal.removeEventListener('abort', finish);
          resolve();
        };
        const stop = watch(provided.loading, finish);
        signal.addEventListener('abort', finish);
      });
    }
    signal.throwIfAborted();
    if (!provided.spector.value) throw provided.error.value ?? new Error('The provider has no Spector.');
    return provided.spector.value;
  }

  async function run(given: CaptureTarget | undefined, options?: CaptureOptions): Promise<ICapture | undefined> {
    error.value = undefined;
    try {
      const spector = await ready();
      const chosen = given ?? toValue(target) ?? spector.getAvailableContexts()[0]?.canvas;
      if (!chosen) throw new Error('There is no canvas to capture. Give useCapture or capture one.');
      const stop = options?.signal ? AbortSignal.any([signal, options.signal]) : signal;
      return (latest.value = await spector.capture(chosen, { ...options, signal: stop }));
    } catch (thrown) {
      if (!signal.aborted) error.value = asError(thrown);
      return undefined;
    } finally {
      running.value = undefined;
    }
  }

  return {
    // As `@click="capture"` it is handed the event.
    capture: (given, options) => (running.value ??= run(given instanceof Event ? undefined : given, options)),
    latest,
    capturing: computed(() => running.value !== undefined),
    error,
  };
}

export interface FrameStats {
  fps: Readonly<Ref<number>>;
  /** In the latest frame that was counted. */
  draws: Readonly<Ref<number>>;
  calls: Readonly<Ref<number>>;
}

/** Counts the WebGL calls between two animation frames, and goes on until it has seen a frame that draws. */
function countFrame(spector: Spector, onCounted: (draws: number, calls: number) => void): () => void {
  let draws = 0;
  let calls = 0;
  let stopListening: (() => void) | undefined;
  let request = requestAnimationFrame(function next() {
    if (draws > 0) return onCounted(draws, calls);
    calls = 0;
    stopListening ??= spector.on('gl:*', ({ name }) => {
      calls++;
      if (/^gl:(multiD|d)raw(Arrays|Elements|RangeElements)/.test(name)) draws++;
    });
    request = requestAnimationFrame(next);
  });
  return () => {
    cancelAnimationFrame(request);
    stopListening?.();
  };
}

/** Brought up to date every `interval` milliseconds. Only one frame in each interval pays for being counted. */
export function useFrameStats({ interval = 500 }: { interval?: number } = {}): FrameStats {
  if (!(interval > 0)) throw new RangeError(`interval is a number of milliseconds above 0, not ${String(interval)}.`);
  const [fps, draws, calls] = [shallowRef(0), shallowRef(0), shallowRef(0)];
  whileReady((spector) => {
    let stopCounting: (() => void) | undefined;
    const sample = (): void => {
      fps.value = spector.getFps();
      stopCounting ??= countFrame(spector, (...counts) => {
        [draws.value, calls.value] = counts;
        stopCounting!();
        stopCounting = undefined;
      });
    };
    const timer = setInterval(sample, interval);
    sample();
    return () => {
      clearInterval(timer);
      stopCounting?.();
    };
  });
  return { fps, draws, calls };
}
