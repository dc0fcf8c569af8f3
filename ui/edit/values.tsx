/** Fields for a command's uniforms and state. */
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber, formatSlot } from '../../analysis/format.ts';
import type { DrawDetails, UniformDetails } from '../../analysis/frame.ts';
import { counted } from '../../capture/wording.ts';
import { GL } from '../../gl/constants.ts';
import { enumGroups } from '../../gl/enum-groups.ts';
import { groupOfSlot } from '../../gl/enum-names.ts';
import { sameValue } from '../../gl/state/same-value.ts';
import type { Value } from '../../gl/values.ts';
import { Fact, Facts, Some } from '../parts/facts.tsx';
import { Fold } from '../parts/fold.tsx';
import { IconButton } from '../parts/icon.tsx';
import { Empty } from '../parts/states.tsx';
import { useSession } from '../session/session.ts';
import { editsOf } from './edits.ts';

const words: Record<string, number> = { true: 1, false: 0, NaN: NaN };

function parseNumbers(text: string, length: number): number[] | string {
  const parts = text.split(/[\s,]+/).filter(Boolean);
  const odd = parts.find((part) => !Object.hasOwn(words, part) && Number.isNaN(Number(part)));
  if (odd !== undefined) return `“${odd}” is not a number.`;
  if (parts.length !== length) return `It takes ${counted(length, 'number')}, not ${parts.length}.`;
  return parts.map((part) => (Object.hasOwn(words, part) ? words[part] : Number(part)));
}

interface NumbersFieldProps {
  label: string;
  values: number[];
  /** How many go on a line. */
  perLine?: number;
  format?(value: number): string;
  onChange(values: number[]): void;
}

/** A fixed count of numbers as text, taken on Enter or on leaving. */
function NumbersField({ label, values, perLine = 4, format = formatNumber, onChange }: NumbersFieldProps): VNode {
  const [draft, setDraft] = useState<{ text: string; fault?: string } | undefined>(undefined);
  const lines = Array.from({ length: Math.ceil(values.length / perLine) }, (_, line) =>
    values
      .slice(line * perLine, (line + 1) * perLine)
      .map(format)
      .join(', '),
  );
  const take = (): void => {
    if (!draft) return;
    const parsed = parseNumbers(draft.text, values.length);
    setDraft(typeof parsed === 'string' ? { ...draft, fault: parsed } : undefined);
    if (typeof parsed !== 'string') onChange(parsed);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') setDraft(undefined);
    if (event.key !== 'Enter' || event.shiftKey) return;
    event.preventDefault();
    take();
  };
  return (
    <div class="grow">
      <textarea
        aria-label={label}
        aria-invalid={draft?.fault !== undefined}
        rows={Math.min(lines.length, 8)}
        wrap="off"
        spellcheck={false}
        value={draft?.text ?? lines.join('\n')}
        onInput={(event) => setDraft({ text: event.currentTarget.value })}
        onBlur={take}
        onKeyDown={onKeyDown}
      />
      {draft?.fault && (
        <p class="not-finite" role="alert">
          {draft.fault}
        </p>
      )}
    </div>
  );
}

interface EditableProps {
  name: string;
  detail?: string;
  /** Set while it is edited. */
  revert?(): void;
  children: ComponentChildren;
}

function Editable({ name, detail, revert, children }: EditableProps): VNode {
  const title = detail ? (
    <>
      {name} <span class="dim">{detail}</span>
    </>
  ) : (
    name
  );
  return (
    <Fact name={title} notable={revert !== undefined}>
      <div class="editable">
        {children}
        {revert && <IconButton icon="close" label={`Revert ${name}`} onClick={revert} />}
      </div>
    </Fact>
  );
}

export function UniformEditor({ command, draw }: { command: number; draw: DrawDetails }): VNode {
  const edits = useSession().keep(editsOf);
  const mine = edits.list.value.flatMap((edit) => (edit.kind === 'uniform' && edit.command === command ? edit : []));
  const [wanted, setWanted] = useState(false);
  const everyDraw = mine.at(0)?.everyDraw ?? wanted;
  const setEveryDraw = (): void => {
    setWanted(!everyDraw);
    for (const edit of mine) edits.set({ ...edit, everyDraw: !everyDraw });
  };
  const row = ({ name, glsl, size, rows, columns, value: stored }: UniformDetails): VNode => {
    const edit = mine.find((each) => each.name === name);
    const set = (value: number[]): void =>
      edits.set(
        { kind: 'uniform', command, name, value, everyDraw },
        !stored || !sameValue(value.map(Math.fround), stored.map(Math.fround)),
      );
    const detail = `${glsl}${size > 1 ? `[${size}]` : ''}${columns > 1 ? ', a column a line' : ''}${stored ? '' : ', not known'}`;
    return (
      <Editable key={name} name={name} detail={detail} revert={edit && (() => edits.set(edit, false))}>
        <NumbersField
          label={name}
          values={edit?.value ?? stored ?? Array(size * rows * columns).fill(0)}
          perLine={rows > 1 ? rows : 4}
          onChange={set}
        />
      </Editable>
    );
  };
  const groups = [{ name: 'Plain uniforms', members: draw.uniforms }, ...draw.blocks].filter(
    ({ members }) => members.length > 0,
  );
  if (groups.length === 0) return <Empty title="This draw has no uniforms" />;
  return (
    <div class="scroll value-editor">
      <div class="bar">
        <label>
          <input type="checkbox" checked={everyDraw} onChange={setEveryDraw} /> Change them for every draw of this
          program
        </label>
      </div>
      {groups.map(({ name, members }) => (
        <Fold key={name} title={name} hint={members.length}>
          <Facts>
            <Some items={members} inTable>
              {row}
            </Some>
          </Facts>
        </Fold>
      ))}
    </div>
  );
}

function SlotField({ slot, value, onChange }: { slot: string; value: Value; onChange(value: Value): void }): VNode {
  const { capture } = useSession();
  const group = groupOfSlot(slot);
  if (typeof value === 'boolean')
    return <input type="checkbox" aria-label={slot} checked={value} onChange={() => onChange(!value)} />;
  if (typeof value === 'number' && group) {
    return (
      <select aria-label={slot} value={value} onChange={(event) => onChange(Number(event.currentTarget.value))}>
        {[...new Set([...enumGroups[group].map((name): number => GL[name]), value])].map((each) => (
          <option value={each}>{formatSlot(capture, slot, each)}</option>
        ))}
      </select>
    );
  }
  if (typeof value === 'number') {
    return (
      <NumbersField
        label={slot}
        values={[value]}
        format={(each) => formatSlot(capture, slot, each)}
        onChange={([to]) => onChange(to)}
      />
    );
  }
  if (!Array.isArray(value)) return <>{formatSlot(capture, slot, value)}</>;
  if (typeof value[0] !== 'boolean')
    return <NumbersField label={slot} values={value.map(Number)} onChange={onChange} />;
  return (
    <span class="actions">
      {value.map((isOn, channel) => (
        <label>
          <input
            type="checkbox"
            aria-label={`${slot} ${'RGBA'[channel]}`}
            checked={isOn === true}
            onChange={() => onChange(value.with(channel, !isOn))}
          />
          {'RGBA'[channel]}
        </label>
      ))}
    </span>
  );
}

export function StateEditor({ command, draw }: { command: number; draw: DrawDetails }): VNode {
  const edits = useSession().keep(editsOf);
  return (
    <div class="scroll value-editor">
      {draw.state.map(({ name, slots }) => (
        <Fold key={name} title={name}>
          <Facts>
            {slots.map(({ slot, value: stored }) => {
              const editTo = (value: Value) => ({ kind: 'state', command, slots: { [slot]: value } }) as const;
              const edit = edits.like(editTo(stored));
              return (
                <Editable key={slot} name={slot} revert={edit && (() => edits.set(edit, false))}>
                  <SlotField
                    slot={slot}
                    value={edit ? edit.slots[slot] : stored}
                    onChange={(value) => edits.set(editTo(value), !sameValue(value, stored))}
                  />
                </Editable>
              );
            })}
          </Facts>
        </Fold>
      ))}
    </div>
  );
}
