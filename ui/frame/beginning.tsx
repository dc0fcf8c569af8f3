import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { SidePane } from '../parts/side-pane.tsx';
import { Loading } from '../parts/states.tsx';
import { VirtualList } from '../parts/virtual-list.tsx';
import { useSession } from '../session/session.ts';
import { listRow } from './command-row.tsx';
import { stripPane } from './picture-strip.tsx';
import { firstRows, noGroups } from './rows.ts';
import { Legend } from './statuses.tsx';

/** The Commands tab as it can be while the rest of the file is read. */
export function Beginning(): VNode {
  const session = useSession();
  const rows = useMemo(() => firstRows(session.capture), []);
  return (
    <div class="panes">
      <SidePane {...stripPane} side="left" class="frame-pane">
        {null}
      </SidePane>
      <section class="main-pane" aria-label="Command list" style={{ '--digits': 6 }}>
        <div class="bar dim">These are the first commands. The rest are on their way.</div>
        <VirtualList
          label="First commands"
          role="tree"
          class="commands"
          count={rows.length}
          rowHeight={20}
          selected={-1}
          row={(index) => listRow(session, rows[index], noGroups, false)}
          onSelect={() => undefined}
        />
        <Legend />
      </section>
      <SidePane label="Details" side="right" width={440}>
        <Loading label="Opening" />
      </SidePane>
    </div>
  );
}
