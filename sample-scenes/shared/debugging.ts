// What a page does to be easier to read in a capture. All of it is harmless when no debugger is there.

interface Markers {
  setMarker(name: string): void;
  clearMarker(): void;
}

/** Groups the calls that follow under a name, or under none. */
export function mark(name?: string): void {
  const { spector } = globalThis as { spector?: Markers };
  if (name === undefined) spector?.clearMarker();
  else spector?.setMarker(name);
}

export function named<T extends object>(object: T, name: string, more: object = {}): T {
  return Object.assign(object, { __SPECTOR_Metadata: { name, ...more } });
}
