/** An event as Spector.js has them. */
export class Observable<T> {
  private readonly listeners = new Map<number, (value: T) => void>();
  private nextId = 0;

  /** `context` is the callback's `this`. Returns the id that `remove` takes. */
  add<Context>(callback: (this: Context, value: T) => void, context?: Context): number {
    if (typeof callback !== 'function') throw new TypeError(`An event's add takes a function, not ${typeof callback}.`);
    this.listeners.set(this.nextId, callback.bind(context as Context));
    return this.nextId++;
  }

  remove(id: number): void {
    this.listeners.delete(id);
  }

  clear(): void {
    this.listeners.clear();
  }

  trigger(value: T): void {
    for (const [id, listener] of [...this.listeners]) {
      try {
        if (this.listeners.has(id)) listener(value);
      } catch (error) {
        // Events fire inside the page's WebGL calls, and a listener's fault must not come out of one of those.
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }

  get hasListeners(): boolean {
    return this.listeners.size > 0;
  }
}
