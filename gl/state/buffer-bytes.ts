/** A buffer's bytes at one moment, pieced together from its writes. No write copies the buffer. */
import type { BufferWrite } from './types.ts';

export interface UnknownRange {
  /** Relative to the bytes that were asked for. */
  start: number;
  end: number;
  cause: 'gpu' | 'missing';
  /** The command that wrote them; -1 for before the frame. */
  command: number;
}

export interface BufferBytes {
  /** Zero where unknown. May be a view of the capture's own data: do not change it. */
  bytes: Uint8Array;
  unknown: UnknownRange[];
}

/** A range still to be found: where it is in the buffer, and where it goes in the result. */
interface Wanted {
  write: BufferWrite | undefined;
  start: number;
  end: number;
  to: number;
}

export function readBytes(latest: BufferWrite | undefined, offset: number, length: number): BufferBytes {
  if (
    latest?.source instanceof Uint8Array &&
    latest.offset <= offset &&
    offset + length <= latest.offset + latest.length
  ) {
    const start = offset - latest.offset;
    return { bytes: latest.source.subarray(start, start + length), unknown: [] };
  }
  const result: BufferBytes = { bytes: new Uint8Array(length), unknown: [] };
  const wanted: Wanted[] = [{ write: latest, start: offset, end: offset + length, to: 0 }];
  for (let range; (range = wanted.pop());) {
    let { write } = range;
    while (write && Math.max(range.start, write.offset) >= Math.min(range.end, write.offset + write.length))
      write = write.previous;
    if (!write) continue;
    const start = Math.max(range.start, write.offset);
    const end = Math.min(range.end, write.offset + write.length);
    const to = range.to + start - range.start;
    const { source, previous, command } = write;
    if (range.start < start) wanted.push({ write: previous, start: range.start, end: start, to: range.to });
    if (end < range.end) wanted.push({ write: previous, start: end, end: range.end, to: to + end - start });

    if (source === 'zeros') continue;
    if (typeof source === 'string') result.unknown.push({ start: to, end: to + end - start, cause: source, command });
    else if ('from' in source) {
      const shift = source.offset - write.offset;
      wanted.push({ write: source.from, start: start + shift, end: end + shift, to });
    } else result.bytes.set(source.subarray(start - write.offset, end - write.offset), to);
  }
  return result;
}
