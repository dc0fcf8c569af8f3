import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';

interface FoldProps {
  title: string;
  /** Beside the title, so that a folded section still says something. */
  hint?: ComponentChildren;
  /** Whether it starts open. */
  open?: boolean;
  /** A function is not called until the section is opened. */
  children: ComponentChildren | (() => ComponentChildren);
}

/** A section that stays open or folded by its title, so that stepping from draw to draw keeps the pane's shape. */
const chosen = new Map<string, boolean>();

export function Fold({ title, hint, open: startsOpen = true, children }: FoldProps): VNode {
  const [, redraw] = useState({});
  const open = chosen.get(title) ?? startsOpen;
  const onToggle = (event: Event): void => {
    const now = (event.currentTarget as HTMLDetailsElement).open;
    if (now === open) return;
    chosen.set(title, now);
    redraw({});
  };
  return (
    <details class="fold" open={open} onToggle={onToggle} aria-label={title}>
      <summary>
        <h3>{title}</h3> {hint !== undefined && <span class="dim">{hint}</span>}
      </summary>
      <div class="fold-body">{typeof children === 'function' ? open && children() : children}</div>
    </details>
  );
}
