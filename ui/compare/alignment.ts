/** The commands of two captures side by side. */
import type { CaptureDiff, CommandChange } from '../../analysis/diff.ts';

/** One that only one capture has lacks the other's id. */
export interface AlignedRow {
  a?: number;
  b?: number;
  change?: CommandChange;
}

export interface AlignedRows {
  count: number;
  at(index: number): AlignedRow;
  /** The row of a command, or -1. */
  indexOf(side: 'a' | 'b', id: number): number;
}

/**
 * Every command; or else each difference, and the draw that comes next after it, since that is what it bears on.
 * `lengths` are the captures' counts of commands.
 */
export function alignedRows(diff: CaptureDiff, lengths: [a: number, b: number], showsAll: boolean): AlignedRows {
  const room = showsAll ? lengths[0] + diff.commands.length : 2 * diff.commands.length;
  const [as, bs, changes] = [new Int32Array(room), new Int32Array(room), new Int32Array(room)];
  const paints = new Set(diff.paints.map(([id]) => id));
  let [count, a, b, followsChange] = [0, 0, 0, false];
  const add = (first: number, second: number, change: number): void => {
    [as[count], bs[count], changes[count]] = [first, second, change];
    count++;
  };
  const addEqual = (length: number): void => {
    for (const end = a + length; a < end; a++, b++) {
      const isNextPaint = followsChange && paints.has(a);
      if (showsAll || isNextPaint) add(a, b, -1);
      if (isNextPaint) followsChange = false;
    }
  };
  diff.commands.forEach((change, index) => {
    addEqual(change.a === undefined ? change.b! - b : change.a - a);
    add(change.a === undefined ? -1 : a++, change.b === undefined ? -1 : b++, index);
    followsChange = change.a === undefined || !paints.has(change.a);
  });
  addEqual(lengths[0] - a);

  const idOf = (id: number): number | undefined => (id < 0 ? undefined : id);
  return {
    count,
    at: (index) => ({ a: idOf(as[index]), b: idOf(bs[index]), change: diff.commands[changes[index]] }),
    indexOf: (side, id) => (side === 'a' ? as : bs).subarray(0, count).indexOf(id),
  };
}
