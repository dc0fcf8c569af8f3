import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { counted } from '../../capture/wording.ts';
import { useSession } from '../session/session.ts';
import { tally, type Marks } from './marks.ts';

/** What each colour means and how many pixels have it. A count leads to one of its pixels. */
export function Legend({ marks, skipsEmpty }: { marks: Marks; skipsEmpty?: boolean }): VNode {
  const session = useSession();
  const counts = useMemo(() => tally(marks), [marks.mask]);
  return (
    <ul class="mark-legend" aria-label={`Legend of ${marks.label}`}>
      {marks.legend.map(({ label, colour }, index) => {
        const { pixels, first } = counts[index];
        const pick = (): void => session.go({ x: first % marks.width, y: Math.floor(first / marks.width) });
        if (pixels === 0 && skipsEmpty) return null;
        return (
          <li>
            <span class="colour-sample" style={{ background: colour.slice(0, 7) }} /> {label}:{' '}
            {pixels === 0 ? (
              <span class="dim">no pixels</span>
            ) : (
              <button type="button" class="more" title="Pick one of them" onClick={pick}>
                {counted(pixels, 'pixel')}
              </button>
            )}
          </li>
        );
      })}
    </ul>
  );
}
