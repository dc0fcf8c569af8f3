import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { counted } from '../../capture/wording.ts';
import { Icon } from '../parts/icon.tsx';
import { count } from '../parts/units.ts';
import type { RemoteClient } from './client.ts';
import type { RemoteLogEntry } from './state.ts';

const rowsAtOnce = 500;
const filters: Record<string, RemoteLogEntry['level'][] | undefined> = {
  'All levels': undefined,
  'Warnings and errors': ['warn', 'error'],
  Errors: ['error'],
};

export function PageConsole({ client }: { client: RemoteClient }): VNode {
  const [search, setSearch] = useState('');
  const [filter, setFilter] = useState('All levels');
  const [rows, setRows] = useState(rowsAtOnce);
  const list = useRef<HTMLDivElement>(null);
  const followsEnd = useRef(true);
  const all = client.log.value;
  const matching = all.filter(
    ({ level, text }) =>
      (filters[filter]?.includes(level) ?? true) && text.toLowerCase().includes(search.toLowerCase()),
  );

  useLayoutEffect(() => {
    if (followsEnd.current) list.current?.scrollTo(0, list.current.scrollHeight);
  }, [all, search, filter]);

  return (
    <section class="main-pane" aria-label="Console">
      <div class="bar">
        <h2>Console</h2>
        <input
          type="search"
          class="grow"
          placeholder="Filter"
          aria-label="Filter messages"
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
        <select aria-label="Levels" value={filter} onChange={(event) => setFilter(event.currentTarget.value)}>
          {Object.keys(filters).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <button type="button" onClick={() => (client.log.value = [])}>
          Clear
        </button>
      </div>
      <div
        ref={list}
        class="scroll"
        role="log"
        tabIndex={0}
        onScroll={({ currentTarget: box }) =>
          (followsEnd.current = box.scrollHeight - box.scrollTop - box.clientHeight < 8)
        }
      >
        {matching.length > rows && (
          <button type="button" class="more remote-row" onClick={() => setRows(rows + rowsAtOnce)}>
            Show earlier messages ({count(matching.length - rows)})
          </button>
        )}
        {matching.slice(-rows).map((entry) => (
          <Row key={entry.id} entry={entry} />
        ))}
        {matching.length === 0 && (
          <p class="remote-row dim">
            {all.length > 0
              ? `The filter hides ${counted(all.length, 'message')}.`
              : "The page's console messages and uncaught errors appear here."}
          </p>
        )}
      </div>
    </section>
  );
}

function Row({ entry: { level, text, time, count: repeats } }: { entry: RemoteLogEntry }): VNode {
  const icon = level === 'warn' ? 'warning' : level === 'error' || level === 'info' ? level : undefined;
  return (
    <div class={`remote-row mono level-${level}`}>
      <time class="dim">{new Date(time).toTimeString().slice(0, 8)}</time>
      <span class="remote-level" role="img" aria-label={level}>
        {icon && <Icon name={icon} />}
      </span>
      {repeats > 1 && <span class="tag">{count(repeats)}×</span>}
      <span class="grow">{text}</span>
    </div>
  );
}
