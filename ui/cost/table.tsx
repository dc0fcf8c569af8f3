import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { duration } from '../parts/units.ts';
import { VirtualList } from '../parts/virtual-list.tsx';
import { useSession } from '../session/session.ts';
import { isSelected, namesOf, spreadOf, type Entry } from './entries.ts';

/** Each entry's median as a bar, with a whisker from its quickest run to its slowest. */
export function CostTable({ entries }: { entries: Entry[] }): VNode {
  const session = useSession();
  const longest = useMemo(() => entries.reduce((most, { max }) => Math.max(most, max), 0) || 1, [entries]);
  const percent = (milliseconds: number): string => `${(100 * milliseconds) / longest}%`;
  const contentOf = (entry: Entry): VNode => {
    const [name, label] = namesOf(session, entry);
    return (
      <>
        <span class="grow clip">
          {entry.paints ? <b>{name}</b> : <span class="mono">{name}</span>} <span class="dim">{label}</span>
        </span>{' '}
        <span class="median mono">{duration(entry.median)}</span> <span class="spread mono dim">{spreadOf(entry)}</span>
        <span class="gauge">
          <span class={`shade-${entry.pass % 3}`} style={{ width: percent(entry.median) }} />
          <span class="whisker" style={{ left: percent(entry.min), width: percent(entry.max - entry.min) }} />
        </span>
      </>
    );
  };
  return (
    <>
      <div class="cost-heads dim">
        <span class="grow">Name</span>
        <span class="median">Median</span>
        <span class="spread">Spread</span>
        <span class="gauge" />
      </div>
      <VirtualList
        label="Times"
        count={entries.length}
        rowHeight={22}
        selected={entries.findIndex((entry) => isSelected(session, entry))}
        resetOn={entries}
        row={(index) => ({ content: contentOf(entries[index]) })}
        onSelect={(index, by) => session.go({ command: entries[index].command }, by === 'pointer' ? 'push' : 'step')}
      />
    </>
  );
}
