import type { Tracked } from './tracked.ts';

export interface LivingObject {
  object: object;
  tracked: Tracked;
  /** Its place among all the objects of its kind that the context has made, from 1. */
  number: number;
}

/** A context's objects, for the console to list. It keeps none of them from being collected. */
export class Living {
  #entries: (Omit<LivingObject, 'object'> & { reference: WeakRef<object> })[] = [];
  #pruneAt = 256;
  readonly #counts: Partial<Record<string, number>> = {};

  add(object: object, tracked: Tracked): void {
    const number = (this.#counts[tracked.kind] = (this.#counts[tracked.kind] ?? 0) + 1);
    if (this.#entries.push({ reference: new WeakRef(object), tracked, number }) < this.#pruneAt) return;
    this.#entries = this.#entries.filter((entry) => !entry.tracked.deleted && entry.reference.deref());
    this.#pruneAt = 2 * this.#entries.length + 256;
  }

  all(): LivingObject[] {
    return this.#entries.flatMap(({ reference, tracked, number }) => {
      const object = reference.deref();
      return object && !tracked.deleted ? { object, tracked, number } : [];
    });
  }
}
