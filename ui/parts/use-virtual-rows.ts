/** Which rows of a long list are in view, and where. */
import { elementScroll, observeElementOffset, observeElementRect, Virtualizer } from '@tanstack/virtual-core';
import type { RefObject } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';

// Browsers cap an element's height, Firefox at 17 million pixels, and the virtualiser measures every slot in one task.
// A longer list keeps this many slots and slides its rows through them as it scrolls.
const tallest = 8_000_000;
const mostSlots = 120_000;

export interface VirtualRows {
  rows: { index: number; top: number }[];
  height: number;
  /** The height of the part in view. */
  viewport: number;
  /** How many whole rows fit in view. */
  page: number;
  /** Scrolls as little as shows the row; or, if it is far away, to put it in the middle. */
  reveal(index: number): void;
}

export function useVirtualRows(
  scroller: RefObject<HTMLElement | null>,
  count: number,
  rowHeight: number,
  overscan: number,
): VirtualRows {
  const [, redraw] = useState({});
  const slots = Math.min(count, mostSlots, Math.floor(tallest / rowHeight));
  const options = {
    count: slots,
    overscan,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    scrollToFn: elementScroll,
    observeElementRect,
    observeElementOffset,
    onChange: () => redraw({}),
  };
  const [virtualizer] = useState(() => new Virtualizer<HTMLElement, HTMLElement>(options));
  virtualizer.setOptions(options);
  useMemo(() => virtualizer.measure(), [rowHeight]);
  useLayoutEffect(() => virtualizer._didMount(), []);
  useLayoutEffect(() => virtualizer._willUpdate());

  const height = slots * rowHeight;
  const extraRows = count - slots;
  const rangeFor = (viewport: number): number => Math.max(1, height - viewport);
  const shiftAt = (offset: number, viewport: number): number =>
    Math.round(Math.min(1, Math.max(0, offset / rangeFor(viewport))) * extraRows);
  const viewport = virtualizer.scrollRect?.height ?? 0;
  const shift = shiftAt(virtualizer.scrollOffset ?? 0, viewport);

  function reveal(index: number): void {
    const element = scroller.current;
    if (!element) return;
    const { scrollTop, clientHeight } = element;
    const top = (index - shiftAt(scrollTop, clientHeight)) * rowHeight - scrollTop;
    const lowest = clientHeight - rowHeight;
    if (top >= 0 && top <= lowest) return;
    const isFar = top < -2 * rowHeight || top > lowest + 2 * rowHeight;
    // Sliding moves rows by whole steps, so such a list keeps a row's room to spare at the edge.
    const spare = extraRows > 0 ? rowHeight : 0;
    const wantedTop = isFar ? lowest / 2 : top < 0 ? spare : lowest - spare;
    element.scrollTop = (index * rowHeight - wantedTop) / (1 + (extraRows * rowHeight) / rangeFor(clientHeight));
  }

  return {
    rows: virtualizer.getVirtualItems().map((item) => ({ index: item.index + shift, top: item.start })),
    height,
    viewport,
    page: Math.max(1, Math.floor(viewport / rowHeight)),
    reveal,
  };
}
