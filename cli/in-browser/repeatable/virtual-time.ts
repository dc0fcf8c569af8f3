/** A clock that moves only when told to, and a Math.random that always gives the same numbers. */
export const frameTime = 1000 / 60;
const epoch = 1_704_110_400_000; // 2024-01-01 12:00 UTC
/** A page that reads a standing clock this often is waiting for it to move. */
const readsOfBusyWait = 100_000;

interface Timer {
  due: number;
  interval?: number;
  run(): void;
}

export class VirtualTime {
  private frames = 0;
  private now = 0;
  private reads = 0;
  private lastId = 0;
  private readonly timers = new Map<number, Timer>();
  private readonly requests = new Map<number, FrameRequestCallback>();

  constructor() {
    this.replaceClocks();
    this.replaceSchedulers();
    // The sequence that Babylon.js's own tests use, so that their reference images hold.
    let seed = 1;
    Math.random = () => {
      const wave = Math.sin(seed++) * 10_000;
      return wave - Math.floor(wave);
    };
  }

  /** How many frames from now the page next has something to run. */
  get framesUntilWork(): number | undefined {
    if (this.requests.size > 0) return 1;
    const timer = this.nextTimer()?.[1];
    return timer && Math.max(1, Math.ceil(timer.due / frameTime) - this.frames);
  }

  /** Runs the timers that fall due and then one animation frame, all in one task so that nothing comes between. */
  async advance(frames: number): Promise<void> {
    const end = (this.frames += frames) * frameTime;
    for (let next; (next = this.nextTimer()) && next[1].due <= end;) {
      const [id, timer] = next;
      this.moveTo(timer.due);
      if (timer.interval === undefined) this.timers.delete(id);
      else timer.due += timer.interval;
      await runCallback(timer.run);
    }
    this.moveTo(end);
    const time = this.now;
    for (const [id, callback] of [...this.requests]) {
      if (this.requests.delete(id)) await runCallback(() => callback(time));
    }
  }

  private moveTo(time: number): void {
    this.now = Math.max(this.now, time);
    this.reads = 0;
  }

  private read(): number {
    if (++this.reads > readsOfBusyWait) this.now += 0.01;
    return this.now;
  }

  private nextTimer(): [number, Timer] | undefined {
    let first: [number, Timer] | undefined;
    for (const entry of this.timers) if (!first || entry[1].due < first[1].due) first = entry;
    return first;
  }

  private replaceClocks(): void {
    const date = (): number => epoch + Math.floor(this.read());
    const RealDate = globalThis.Date;
    globalThis.Date = RealDate.prototype.constructor = new Proxy(RealDate, {
      get: (target, name) => (name === 'now' ? date : Reflect.get(target, name)),
      apply: () => new RealDate(date()).toString(),
      construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [date()], newTarget),
    });
    const { performance: clock, document } = globalThis;
    clock.now = () => this.read();
    Object.defineProperty(clock, 'timeOrigin', { value: epoch });
    if (clock.timing) Object.defineProperty(clock.timing, 'navigationStart', { value: epoch });
    if (document) Object.defineProperty(document.timeline, 'currentTime', { get: () => this.now });
  }

  private replaceSchedulers(): void {
    const setter =
      (repeats: boolean) =>
      (handler: unknown, delay?: unknown, ...args: unknown[]): number => {
        // At least a millisecond, or a timer that sets itself again would keep the clock from moving.
        const wait = Math.max(Number(delay) | 0, 1);
        const run = (): void =>
          typeof handler === 'function' ? handler.apply(globalThis, args) : globalThis.eval(String(handler));
        this.timers.set(++this.lastId, { due: this.now + wait, interval: repeats ? wait : undefined, run });
        return this.lastId;
      };
    const clear = (id: unknown): void => void this.timers.delete(Number(id));
    const request = (callback: FrameRequestCallback): number => {
      this.requests.set(++this.lastId, callback);
      return this.lastId;
    };
    const cancel = (id: unknown): void => void this.requests.delete(Number(id));
    const replacements = {
      setTimeout: setter(false),
      setInterval: setter(true),
      clearTimeout: clear,
      clearInterval: clear,
      requestAnimationFrame: request,
      webkitRequestAnimationFrame: request,
      cancelAnimationFrame: cancel,
      webkitCancelAnimationFrame: cancel,
      requestIdleCallback: (callback: IdleRequestCallback) => {
        let left = 50;
        return setter(false)(callback, 1, { didTimeout: false, timeRemaining: () => Math.max(0, left--) });
      },
      cancelIdleCallback: clear,
    };
    for (const [name, value] of Object.entries(replacements)) {
      if (name in globalThis) Reflect.set(globalThis, name, value);
    }
  }
}

/** As the browser does: an exception is reported, and the callback's microtasks run before the next callback. */
async function runCallback(callback: () => void): Promise<void> {
  try {
    callback();
  } catch (error) {
    reportError(error);
  }
  for (let turn = 0; turn < 50; turn++) await undefined;
}
