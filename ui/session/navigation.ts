import { signal } from '@preact/signals';
import { realNow } from '../../capture/time.ts';
import { fromHash, toHash, type Place } from './place.ts';

/**
 * `push` makes a step for Back to undo, and `replace` does not. `step` is for keystrokes: a quick run of them makes
 * one step.
 */
export type Move = 'push' | 'replace' | 'step';

const runMilliseconds = 600;
/** Browsers refuse more than about 20 changes of address a second, and a held key makes more. */
const writeDelay = 100;

/** The selection and its history: the window's own if one is given, or else a private one. */
export class Navigation {
  readonly place = signal<Place>({});
  readonly past = signal<Place[]>([]);
  readonly future = signal<Place[]>([]);
  readonly #window?: Window;
  #steppedAt = -Infinity;
  #pendingWrite?: ReturnType<typeof setTimeout>;

  constructor(window?: Window) {
    this.#window = window;
    this.#readAddress();
    window?.addEventListener('popstate', this.#readAddress);
  }

  get usesAddress(): boolean {
    return this.#window !== undefined;
  }

  go(place: Place, move: Move = 'push'): void {
    const before = this.place.peek();
    if (toHash(place) === toHash(before)) return;
    const continuesRun = move === 'step' && realNow() - this.#steppedAt < runMilliseconds;
    this.#steppedAt = move === 'step' ? realNow() : -Infinity;
    const pushes = move !== 'replace' && !continuesRun;

    if (!this.#window) {
      if (pushes) [this.past.value, this.future.value] = [[...this.past.peek(), before], []];
    } else if (continuesRun) {
      clearTimeout(this.#pendingWrite);
      this.#pendingWrite = setTimeout(() => this.#write('replaceState', place), writeDelay);
    } else {
      if (this.#pendingWrite !== undefined) this.#write('replaceState', before);
      this.#write(pushes ? 'pushState' : 'replaceState', place);
    }
    this.place.value = place;
  }

  /** Back or forward in the private history. */
  travel(direction: 'back' | 'forward'): void {
    const [from, to] = direction === 'back' ? [this.past, this.future] : [this.future, this.past];
    const place = from.peek().at(-1);
    if (!place) return;
    from.value = from.peek().slice(0, -1);
    to.value = [...to.peek(), this.place.peek()];
    this.place.value = place;
  }

  dispose(): void {
    this.#cancelWrite();
    this.#window?.removeEventListener('popstate', this.#readAddress);
  }

  readonly #readAddress = (): void => {
    this.#cancelWrite();
    this.#steppedAt = -Infinity;
    if (this.#window) this.place.value = fromHash(this.#window.location.hash);
  };

  #cancelWrite(): void {
    clearTimeout(this.#pendingWrite);
    this.#pendingWrite = undefined;
  }

  #write(method: 'pushState' | 'replaceState', place: Place): void {
    this.#cancelWrite();
    try {
      this.#window?.history[method](null, '', toHash(place));
    } catch {
      // Firefox throws when changes come too fast. The next one catches up.
    }
  }
}
