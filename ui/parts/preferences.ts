/** Small choices that outlast a visit: pane widths, the theme, the shader view. */
import { signal, type Signal } from '@preact/signals';

const prefix = 'framelens:';
let storage: Storage | undefined;

/** Only the viewer's own pages call this. Inside someone else's page, choices last until it closes. */
export function rememberPreferences(): void {
  try {
    storage = localStorage;
  } catch {
    // The browser blocks storage here.
  }
}

const preferences = new Map<string, Signal<unknown>>();

export function preference<T extends string | number | boolean>(name: string, initial: T): Signal<T> {
  const known = preferences.get(name);
  if (known) return known as Signal<T>;
  const chosen = signal(stored(name, initial));
  chosen.subscribe((value) => {
    try {
      if (value === initial) storage?.removeItem(prefix + name);
      else storage?.setItem(prefix + name, JSON.stringify(value));
    } catch {
      // Storage is full. The choice still holds for this visit.
    }
  });
  preferences.set(name, chosen);
  return chosen;
}

function stored<T>(name: string, initial: T): T {
  try {
    const value: unknown = JSON.parse(storage?.getItem(prefix + name) ?? 'null');
    return typeof value === typeof initial ? (value as T) : initial;
  } catch {
    return initial;
  }
}
