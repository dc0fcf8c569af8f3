import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { formatNumber } from '../../analysis/format.ts';
import { VirtualList } from '../parts/virtual-list.tsx';
import { useSession } from '../session/session.ts';

export interface NumberColumn {
  title: string;
  detail?: string;
  /** The cells of one row, and the characters that each has room for. */
  cells: number;
  width: number;
  /** A string is a remark, such as why there is no number. */
  value(row: number, cell: number): number | string;
  /** Why this row's values are not to be trusted. */
  fault?(row: number): string | undefined;
}

/** Six digits fit a cell. Its tooltip, and the CSV file, have all of them. */
function Cell({ value, width, fault }: { value: number | string; width: number; fault?: string }): VNode {
  const exact = typeof value === 'string' ? value : formatNumber(value);
  const shortened = (digits: number): string => String(Number(Number(value).toPrecision(digits)));
  const forms = typeof value === 'string' || Number.isInteger(value) ? [exact] : [6, 4].map(shortened);
  const text = forms.find((each) => typeof value === 'string' || each.length < width);
  const isOdd = fault !== undefined || (typeof value === 'number' && !Number.isFinite(value));
  return (
    <span class={isOdd ? 'not-finite' : undefined} style={{ width: `${width}ch` }} title={fault ?? exact}>
      {fault === undefined ? (text ?? Number(value).toExponential(2)) : 'past end'}{' '}
    </span>
  );
}

/** Any number of rows, of which the address bar holds the selected one. */
export function NumberTable({ label, rows, columns }: { label: string; rows: number; columns: NumberColumn[] }): VNode {
  const session = useSession();
  const head = useRef<HTMLDivElement>(null);
  const { row: selected = -1 } = session.place;
  const width = columns.reduce((sum, { cells, width }) => sum + cells * width + 1, 2);
  const group = ({ cells, width }: NumberColumn, content: ComponentChildren, title?: string): VNode => (
    <span class="number-group" style={{ width: `${cells * width + 1}ch` }} title={title}>
      {content}
    </span>
  );
  return (
    <div
      class="number-table mono"
      style={{ '--width': `${width}ch` }}
      onScrollCapture={({ target }) => head.current && (head.current.scrollLeft = (target as Element).scrollLeft)}
    >
      <div class="number-head" ref={head}>
        {columns.map((column) =>
          group(
            column,
            <span class="clip">
              {column.title} <span class="dim">{column.detail}</span>
            </span>,
            `${column.title} ${column.detail ?? ''}`,
          ),
        )}
      </div>
      <VirtualList
        label={label}
        count={rows}
        rowHeight={20}
        selected={selected < rows ? selected : -1}
        row={(row) => ({
          content: columns.map((column) =>
            group(
              column,
              Array.from({ length: column.cells }, (_, cell) => (
                <Cell value={column.value(row, cell)} width={column.width} fault={column.fault?.(row)} />
              )),
            ),
          ),
        })}
        onSelect={(row, by) => session.go({ row }, by === 'pointer' ? 'push' : 'step')}
      />
    </div>
  );
}
