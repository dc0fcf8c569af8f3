import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Change } from '../../analysis/diff.ts';
import { describeCommand } from '../../analysis/format.ts';
import type { Capture } from '../../capture/model.ts';
import { functions, paints } from '../../gl/table/index.ts';
import { Choice } from '../parts/choice.tsx';
import { Empty } from '../parts/states.tsx';
import { count } from '../parts/units.ts';
import { VirtualList, type ListRow } from '../parts/virtual-list.tsx';
import { useSession } from '../session/session.ts';
import { alignedRows, type AlignedRow } from './alignment.ts';
import type { Comparison } from './sides.ts';

const kinds = {
  removed: { sign: '−', label: 'only in A' },
  added: { sign: '+', label: 'only in B' },
  changed: { sign: '≠', label: 'changed' },
} as const;

const showings = [
  { value: false, label: 'Differences', title: 'Each difference, and the draw that follows it' },
  { value: true, label: 'All commands' },
];

export function AlignedList({ comparison: { other, diff } }: { comparison: Comparison }): VNode {
  const session = useSession();
  const { command, otherCommand } = session.place;
  const [showsAll, setShowsAll] = useState(diff.commands.length === 0);
  const [a, b] = [session.capture, other.capture];
  const rows = useMemo(() => alignedRows(diff, [a.commands.length, b.commands.length], showsAll), [diff, showsAll]);
  const totals = useMemo(() => {
    const counts = { removed: 0, added: 0, changed: 0 };
    for (const { kind } of diff.commands) counts[kind]++;
    return Object.entries(counts) as [keyof typeof kinds, number][];
  }, [diff]);
  const selected = command === undefined ? rows.indexOf('b', otherCommand ?? NaN) : rows.indexOf('a', command);
  const digits = String(Math.max(a.commands.length, b.commands.length)).length;

  return (
    <section class="main-pane" aria-label="Commands of both" style={{ '--digits': digits }}>
      <div class="bar">
        <Choice label="Show" options={showings} value={showsAll} onChange={setShowsAll} />
        <span class="actions" role="status">
          {totals.map(([kind, total]) => (
            <span class={`tag ${total > 0 ? kind : ''}`}>
              {kinds[kind].sign} {count(total)} {kinds[kind].label}{' '}
            </span>
          ))}
        </span>
      </div>
      {rows.count === 0 ? (
        <Empty title="The commands are the same" />
      ) : (
        <VirtualList
          label="Aligned commands"
          class="commands aligned"
          count={rows.count}
          rowHeight={20}
          selected={selected}
          resetOn={rows}
          row={(index) => listRow(rows.at(index), a, b)}
          onSelect={(index, by) => {
            const row = rows.at(index);
            session.go({ command: row.a, otherCommand: row.b }, by === 'pointer' ? 'push' : 'step');
          }}
        />
      )}
    </section>
  );
}

function listRow({ a, b, change }: AlignedRow, first: Capture, second: Capture): ListRow {
  const { name, args } = a === undefined ? describeCommand(second, b!) : describeCommand(first, a);
  const changeOf = (argument: string): Change | undefined =>
    change?.changes.find((each) => each.name === argument || each.name.startsWith(`${argument}, `));
  const content = (
    <>
      <span class="command-id" title="In A">
        {a}
      </span>{' '}
      <span class="command-id" title="In B">
        {b}
      </span>{' '}
      <span class="sign" title={change && kinds[change.kind].label}>
        {change && kinds[change.kind].sign}
      </span>{' '}
      <span class="command-text clip">
        <span class="call">{name}</span>
        <span class="dim">(</span>
        {args.map((argument, index) => {
          const changed = changeOf(argument.name);
          return (
            <>
              <span class="dim">{`${index > 0 ? ', ' : ''}${changed?.name ?? argument.name}: `}</span>
              {changed ? <Changed change={changed} /> : argument.text}
            </>
          );
        })}
        <span class="dim">)</span>
      </span>
    </>
  );
  return { content, class: `${change?.kind ?? ''} ${paints(functions.get(name)) ? 'paints' : ''}` };
}

const longestInRow = 36;

/** Cut short, so that both sides fit in the row. */
function Changed({ change }: { change: Change }): VNode {
  const brief = (text = 'none'): string => (text.length > longestInRow ? `${text.slice(0, longestInRow)}…` : text);
  return (
    <>
      <del>{brief(change.a)}</del> → <ins>{brief(change.b)}</ins>
    </>
  );
}
