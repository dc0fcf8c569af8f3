import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber } from '../../analysis/format.ts';

interface NumberFieldProps {
  label: string;
  /** Shown before the field. Without it the label is for screen readers and the tooltip. */
  caption?: string;
  value: number | undefined;
  /** Makes it a whole number from 0 up to this, which the arrow keys step. */
  most?: number;
  onChange(value: number): void;
}

/** A number that is taken on Enter or on leaving. What is no number is put back as it was. */
export function NumberField({ label, caption, value, most, onChange }: NumberFieldProps): VNode {
  const [draft, setDraft] = useState<string | undefined>(undefined);
  const take = (text: string): void => {
    setDraft(undefined);
    const typed = Number(text);
    if (text.trim() === '' || !Number.isFinite(typed)) return;
    onChange(most === undefined ? typed : Math.max(0, Math.min(most, Math.round(typed))));
  };
  const field = {
    class: `number-field mono ${most === undefined ? '' : 'whole'}`,
    'aria-label': label,
    title: label,
    value: draft ?? (value === undefined ? '' : formatNumber(value)),
    onInput: (event: Event) => setDraft((event.currentTarget as HTMLInputElement).value),
    onChange: (event: Event) => take((event.currentTarget as HTMLInputElement).value),
  };
  const input =
    most === undefined ? <input type="text" {...field} /> : <input type="number" min={0} max={most} {...field} />;
  return caption === undefined ? (
    input
  ) : (
    <label>
      <span class="dim">{caption}</span> {input}
    </label>
  );
}
