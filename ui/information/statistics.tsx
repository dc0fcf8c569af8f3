import type { VNode } from 'preact';
import { formatBytes } from '../../analysis/format.ts';
import { kindName } from '../../analysis/names.ts';
import { Fact, Facts, Some, Table } from '../parts/facts.tsx';
import { Fold } from '../parts/fold.tsx';
import { count } from '../parts/units.ts';
import { Link } from '../session/links.tsx';
import { useSession } from '../session/session.ts';

export function Statistics(): VNode {
  const { analysis } = useSession();
  const { commands, draws, clears, blits, statuses, primitives, memory, calls } = analysis.statistics;
  const totals = { commands, draws, clears, blits, passes: analysis.passes.length };
  return (
    <>
      <Fold title="Frame">
        <Facts>
          {Object.entries(totals).map(([name, value]) => (
            <Fact name={name}>{count(value)}</Fact>
          ))}
          {(['Redundant', 'Unused', 'Disabled', 'Deprecated'] as const).map((status) => (
            <Fact name={`${status.toLowerCase()} calls`}>
              <Link to={{ tab: 'commands', search: `status:${status.toLowerCase()}` }}>{count(statuses[status])}</Link>
            </Fact>
          ))}
        </Facts>
      </Fold>
      <Fold title="Primitives">
        <Facts>
          {Object.entries(primitives).map(([name, value]) => (
            <Fact name={name}>{count(value)}</Fact>
          ))}
        </Facts>
      </Fold>
      <Fold title="Memory" hint={formatBytes(memory.reduce((sum, { bytes }) => sum + bytes, 0))}>
        <Table columns={['Kind of object', 'Count', 'Size']}>
          {memory.map(({ kind, count: objects, bytes }) => (
            <tr title={kind === 'framebuffer' ? "The size is the canvas's drawing buffer's" : undefined}>
              <th scope="row">{kindName(kind)}</th>
              <td>{count(objects)}</td>
              <td title={`${count(bytes)} bytes`}>{bytes > 0 ? formatBytes(bytes) : '–'}</td>
            </tr>
          ))}
        </Table>
      </Fold>
      <Fold title="Calls per function" hint={calls.length}>
        <Table columns={['Function', 'Calls', 'Redundant']}>
          <Some items={calls} inTable>
            {({ name, count: made, redundant }) => (
              <tr>
                <th scope="row">
                  <Link to={{ tab: 'commands', search: `name:${name}` }}>{name}</Link>
                </th>
                <td>{count(made)}</td>
                <td>{redundant > 0 ? count(redundant) : '–'}</td>
              </tr>
            )}
          </Some>
        </Table>
      </Fold>
    </>
  );
}
