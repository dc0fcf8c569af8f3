import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber } from '../../analysis/format.ts';
import { count } from '../parts/units.ts';

interface NumbersProps {
  /** Matrices column by column, as GL holds them. */
  values: ArrayLike<number>;
  /** The shape of one element. */
  columns?: number;
  rows?: number;
  booleans?: boolean;
}

const firstShown = 32;

/** Short enough that four fit on a line. The tooltip has every digit. */
function brief(value: number): string {
  const exact = formatNumber(value);
  if (exact.length <= 8 || Number.isInteger(value)) return exact;
  return Math.abs(value) < 1e-3
    ? value.toExponential(1)
    : String(Number(value.toPrecision(Math.abs(value) < 1 ? 4 : 6)));
}

/** A scalar, a vector or a matrix, or an array of them. A matrix is laid out as in mathematics: a column is upright. */
export function Numbers({ values, columns = 1, rows = 4, booleans }: NumbersProps): VNode {
  const [shown, setShown] = useState(firstShown);
  const size = Math.max(1, columns * rows);
  const elements = Math.ceil(values.length / size);
  const shownElements = Math.min(elements, Math.ceil(shown / size));
  const elementAt = (index: number): number[] =>
    Array.from({ length: Math.min(size, values.length - index * size) }, (_, at) => values[index * size + at]);
  const text = (value: number): string => (booleans ? String(value !== 0) : formatNumber(value));
  const classOf = (numbers: number[]): string => (numbers.every(Number.isFinite) ? '' : 'not-finite');

  return (
    <>
      {Array.from({ length: size === 1 ? 1 : shownElements }, (_, index) => {
        // An array of scalars runs on in one line.
        const numbers = size === 1 ? Array.from({ length: shownElements }, (_, at) => values[at]) : elementAt(index);
        return (
          <div class="numbers">
            {elements > 1 && size > 1 && <span class="dim">[{index}] </span>}
            {columns === 1 ? (
              <span class={classOf(numbers)}>{numbers.map(text).join(', ')}</span>
            ) : (
              <div
                class="matrix"
                style={{ '--rows': rows }}
                title={`Column by column: ${numbers.map(text).join(', ')}`}
              >
                {numbers.map((value) => (
                  <span class={value === 0 ? 'dim' : classOf([value])}>{brief(value)} </span>
                ))}
              </div>
            )}
          </div>
        );
      })}
      {elements > shownElements && (
        <button type="button" class="more" onClick={() => setShown(shown * 8)}>
          Show more ({count(elements - shownElements)} left)
        </button>
      )}
    </>
  );
}
