import { expect, test } from 'vitest';
import { applyFilter, undoDistance } from './filter.ts';

const bytes = Uint8Array.from({ length: 203 }, (_, index) => Math.imul(index + 1, 2654435761) >>> 24);
const filters = [1, 2, 3, 4, 5, 16].flatMap((left) => [0, left, 21, 500].map((up) => [left, up] as const));

test.each(filters)('the filter %i, %i is the difference byte by byte, and is undone, in any pieces', (left, up) => {
  const before = (at: number, distance: number) => (distance > 0 && bytes[at - distance]) || 0;
  const expected = bytes.map((byte, at) => byte - before(at, left) - before(at, up) + before(at, up && left + up));
  const filtered = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at += 13) applyFilter(filtered.subarray(at, at + 13), bytes, at, [left, up]);
  expect(filtered).toEqual(expected);
  for (const distance of up ? [left, up] : [left]) {
    for (let at = 0; at < bytes.length; at += 29) undoDistance(filtered, distance, at, Math.min(bytes.length, at + 29));
  }
  expect(filtered).toEqual(bytes);
});
