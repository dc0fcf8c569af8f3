/** Lays timings end to end along a line. */

export interface Block {
  /** The indexes of the first and last of the timings that it stands for, and of the slowest. */
  first: number;
  last: number;
  slowest: number;
  milliseconds: number;
  /** As fractions of the line. */
  left: number;
  width: number;
}

/** Narrower than this a block could be neither seen nor clicked, and a long frame would make thousands. */
const narrowest = 1 / 300;

/** Shares the stretch from `left` out in proportion, and joins neighbours that are too narrow. */
export function blocksOf(times: readonly number[], left = 0, width = 1): Block[] {
  const total = times.reduce((sum, time) => sum + time, 0);
  const blocks: Block[] = [];
  let at = left;
  times.forEach((time, index) => {
    const own = width * (total > 0 ? time / total : 1 / times.length);
    const open = blocks.at(-1);
    if (open && open.width < narrowest && own < narrowest) {
      if (time > times[open.slowest]) open.slowest = index;
      open.last = index;
      open.width += own;
      open.milliseconds += time;
    } else blocks.push({ first: index, last: index, slowest: index, milliseconds: time, left: at, width: own });
    at += own;
  });
  return blocks;
}
