import type { StackFrame } from '../model.ts';

/** Spector.js keeps each frame as the browser wrote it: `name (url:1:2)`, `name@url:1:2` or `url:1:2`. */
export function parseFrame(text: string): StackFrame {
  const frame = text.trim().replace(/^at /, '');
  const isBracketed = frame.endsWith(')') && frame.includes(' (');
  const cut = isBracketed ? frame.indexOf(' (') : frame.search(/(?<=^[^:]{0,500})@/);
  const place = isBracketed ? frame.slice(cut + 2, -1) : frame.slice(cut + 1);
  const [position = '', line = 0, column = 0] = /:(\d{1,9}):(\d{1,9})$/.exec(place) ?? [];
  const name = frame.slice(0, Math.max(0, cut));
  return { name, url: place.slice(0, place.length - position.length), line: Number(line), column: Number(column) };
}

export function formatFrame({ name, url, line, column }: StackFrame): string {
  const place = line ? `${url}:${line}:${column}` : url;
  return name ? `${name} (${place})` : place;
}
