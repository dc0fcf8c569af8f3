const scale = Number(new URLSearchParams(location.search).get('scale') ?? 1);

/** A scene's size, times the `scale` in its address. */
export function scaled(count: number): number {
  return Math.max(1, Math.round(count * scale));
}

/** Where one of `count` things stands on a square grid from -1 to 1. */
export function onGrid(index: number, count: number): { x: number; y: number; cell: number } {
  const side = Math.ceil(Math.sqrt(count));
  const cell = 2 / side;
  return { x: ((index % side) + 0.5) * cell - 1, y: (Math.floor(index / side) + 0.5) * cell - 1, cell };
}
