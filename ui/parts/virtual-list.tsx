import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { useVirtualRows } from './use-virtual-rows.ts';

export interface ListRow {
  content: ComponentChildren;
  class?: string;
  title?: string;
  /** In a tree: its depth from 1, and whether its group is open. */
  level?: number;
  expanded?: boolean;
}

interface VirtualListProps {
  label: string;
  role?: 'listbox' | 'tree';
  class?: string;
  count: number;
  rowHeight: number;
  overscan?: number;
  /** -1 for none. The list keeps it in view as it changes. */
  selected: number;
  /** The row to keep in view, and to move from, while none is selected. */
  near?: number;
  /** When this changes to a truthy value the rows are other ones, and the list starts from its top or its selection. */
  resetOn?: unknown;
  /** Rows keep no state, so after a jump they can take over the elements of those that left. */
  reusesRows?: boolean;
  row(index: number): ListRow;
  onSelect(index: number, by: 'pointer' | 'keyboard'): void;
  onKeyDown?(event: KeyboardEvent): void;
}

/** What to add to a row's index for its key, so that a view with no row in common with the last gets the same keys. */
function useKeyOffset(first: number, length: number): number {
  const last = useRef({ first, offset: 0 });
  const distance = last.current.first - first;
  last.current = { first, offset: last.current.offset + (Math.abs(distance) >= length ? distance : 0) };
  return last.current.offset;
}

/** A list of equal rows that costs the same at any length. */
export function VirtualList(props: VirtualListProps): VNode {
  const { label, role = 'listbox', count, rowHeight, overscan = 4, selected, row, onSelect } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const id = useId();
  const { rows, height, viewport, page, reveal } = useVirtualRows(scroller, count, rowHeight, overscan);
  const keyOffset = useKeyOffset(rows[0]?.index ?? 0, props.reusesRows ? rows.length : Infinity);
  const anchor = selected >= 0 ? selected : (props.near ?? -1);
  useLayoutEffect(() => void (props.resetOn && reveal(Math.max(0, anchor))), [props.resetOn]);
  useLayoutEffect(() => void (anchor >= 0 && reveal(anchor)), [anchor, rowHeight, viewport]);

  function onKeyDown(event: KeyboardEvent): void {
    props.onKeyDown?.(event);
    if (event.defaultPrevented || event.altKey || count === 0) return;
    const moves: Record<string, number> = {
      ArrowUp: selected >= 0 ? anchor - 1 : anchor,
      ArrowDown: anchor + 1,
      PageUp: anchor - page,
      PageDown: anchor + page,
      Home: 0,
      End: count - 1,
    };
    if (!Object.hasOwn(moves, event.key)) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(count - 1, moves[event.key]));
    onSelect(index, 'keyboard');
    reveal(index);
  }

  return (
    <div
      ref={scroller}
      class={`virtual-list ${props.class ?? ''}`}
      role={role as 'listbox'}
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={rows.some(({ index }) => index === selected) ? `${id}-${selected}` : undefined}
      onKeyDown={onKeyDown}
    >
      <div role="none" style={{ height: `${height}px` }}>
        {rows.map(({ index, top }) => {
          const { content, class: className = '', title, level, expanded } = row(index);
          return (
            <div
              key={index + keyOffset}
              id={`${id}-${index}`}
              class={`virtual-row ${className}`}
              role={role === 'tree' ? 'treeitem' : 'option'}
              title={title}
              aria-selected={index === selected}
              aria-level={level}
              aria-expanded={expanded}
              aria-posinset={index + 1}
              aria-setsize={count}
              style={{ top: `${top}px`, height: `${rowHeight}px`, '--level': level }}
              onClick={() => onSelect(index, 'pointer')}
            >
              {content}
            </div>
          );
        })}
      </div>
    </div>
  );
}
