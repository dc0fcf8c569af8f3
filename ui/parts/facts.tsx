/** Names with their values, and lists too long to show at once. */
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { count } from './units.ts';

export function Facts({ children }: { children: ComponentChildren }): VNode {
  return (
    <table class="facts">
      <tbody>{children}</tbody>
    </table>
  );
}

interface FactProps {
  name: ComponentChildren;
  /** Draws the eye to a value that is not the usual one. */
  notable?: boolean;
  title?: string;
  children: ComponentChildren;
}

/** A long GL name wraps after an underscore, and not in the middle of a word. */
function breakable(name: string): ComponentChildren {
  return name.length < 20 ? name : name.split(/(?<=_)/).flatMap((part) => [part, <wbr />]);
}

export function Fact({ name, notable, title, children }: FactProps): VNode {
  return (
    <tr class={notable ? 'notable' : undefined} title={title}>
      <th scope="row">{typeof name === 'string' ? breakable(name) : name}</th>
      <td>{children}</td>
    </tr>
  );
}

interface SomeProps<T> {
  items: readonly T[];
  step?: number;
  /** Set inside a table, where the button needs a row of its own. */
  inTable?: boolean;
  children(item: T, index: number): ComponentChildren;
}

/** The first of the items, and a button for more. A capture decides how many there are, so none may be unbounded. */
export function Some<T>({ items, step = 200, inTable, children }: SomeProps<T>): VNode {
  const [shown, setShown] = useState(step);
  const more = items.length > shown && (
    <button type="button" class="more" onClick={() => setShown(shown * 2)}>
      Show more ({count(items.length - shown)} left)
    </button>
  );
  return (
    <>
      {items.slice(0, shown).map(children)}
      {more && inTable ? (
        <tr>
          <td colSpan={2}>{more}</td>
        </tr>
      ) : (
        more
      )}
    </>
  );
}

export function Table({ columns, children }: { columns: string[]; children: ComponentChildren }): VNode {
  return (
    <table class="table">
      <thead>
        <tr>
          {columns.map((column) => (
            <th scope="col">{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}
