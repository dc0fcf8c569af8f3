import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { count, duration } from '../parts/units.ts';
import { useSession } from '../session/session.ts';
import { blocksOf, type Block } from './blocks.ts';
import { namesOf, spreadOf, type Entry } from './entries.ts';

type Placed = Block & { entries: Entry[] };

const place = (entries: Entry[], left?: number, width?: number): Placed[] =>
  blocksOf(
    entries.map(({ median }) => median),
    left,
    width,
  ).map((block) => ({ ...block, entries }));

/** The passes end to end, and under each its paints, which share its width in proportion to their own times. */
export function Timeline({ passes }: { passes: Required<Entry>[] }): VNode {
  const [upper, lower] = useMemo(() => {
    const blocks = place(passes);
    const paintsOf = ({ first, last }: Block): Entry[] => passes.slice(first, last + 1).flatMap(({ paints }) => paints);
    return [blocks, blocks.flatMap((block) => place(paintsOf(block), block.left, block.width))];
  }, [passes]);
  const total = upper.reduce((sum, { milliseconds }) => sum + milliseconds, 0);
  return (
    <div class="timeline" role="group" aria-label="Timeline">
      <div class="ruler dim">
        {[0, 0.25, 0.5, 0.75].map((fraction) => (
          <span>{fraction > 0 ? duration(fraction * total) : '0'}</span>
        ))}
      </div>
      <Lane blocks={upper} />
      <Lane blocks={lower} />
    </div>
  );
}

function Lane({ blocks }: { blocks: Placed[] }): VNode {
  const session = useSession();
  const command = session.command.value ?? -1;
  const pass = session.analysis.passOf(command)?.index ?? -1;
  return (
    <div class="lane">
      {blocks.map(({ entries, first, last, slowest, milliseconds, left, width }) => {
        const entry = entries[slowest];
        const [name, label] = namesOf(session, entry);
        const [key, selected] = entry.paints ? (['pass', pass] as const) : (['command', command] as const);
        const own = `${name}${label && ` (${label})`}: ${duration(entry.median)}, ${spreadOf(entry)}`;
        const together = `${count(last - first + 1)} together: ${duration(milliseconds)}. The slowest is ${own}`;
        return (
          // The table below is the way in for the keyboard.
          <button
            type="button"
            tabIndex={-1}
            class={`clip shade-${entry.pass % 3}`}
            style={{ left: `${100 * left}%`, width: `${100 * width}%` }}
            title={first === last ? own : together}
            aria-pressed={entries[first][key] <= selected && selected <= entries[last][key]}
            onClick={() => session.go({ command: entry.command })}
          >
            {width > 0.03 && (entry.paints ? name : `${entry.command} ${label}`)}
          </button>
        );
      })}
    </div>
  );
}
