/** Properties that are worked out when first read, and otherwise behave as plain ones: listed, copied and assignable. */

export function withLazy<Plain extends object, Lazy extends object>(
  target: Plain,
  makers: { [Key in keyof Lazy]: () => Lazy[Key] },
): Plain & Lazy {
  for (const [key, make] of Object.entries<() => unknown>(makers)) {
    let held: { value: unknown } | undefined;
    Object.defineProperty(target, key, {
      enumerable: true,
      configurable: true,
      get: () => (held ??= { value: make() }).value,
      set: (value: unknown) => void (held = { value }),
    });
  }
  return target as Plain & Lazy;
}

/**
 * The same for a key that thousands of records have. They share one accessor, which finds its record by `id`, so
 * that each stays a small object of a common shape.
 */
export function sharedLazy(make: (id: number) => unknown): PropertyDescriptor {
  const held = new Map<number, unknown>();
  return {
    enumerable: true,
    configurable: true,
    get(this: { id: number }): unknown {
      if (!held.has(this.id)) held.set(this.id, make(this.id));
      return held.get(this.id);
    },
    set(this: { id: number }, value: unknown): void {
      held.set(this.id, value);
    },
  };
}
