import type { VNode } from 'preact';
import { formatSlot } from '../../analysis/format.ts';
import type { SlotValue, StateGroup } from '../../analysis/frame.ts';
import { isFields, isObjectRef } from '../../gl/values.ts';
import { Fact, Facts, Some } from '../parts/facts.tsx';
import { ObjectUse } from '../session/links.tsx';
import { useSession } from '../session/session.ts';

export function switchText({ enabled }: StateGroup): string | undefined {
  return enabled === undefined ? undefined : enabled ? 'on' : 'off';
}

/** State by its GL names. Values that are not the default are bold, unless it is `plain`. */
export function SlotFacts({ slots, plain }: { slots: readonly SlotValue[]; plain?: boolean }): VNode {
  const { capture } = useSession();
  return (
    <Facts>
      <Some items={slots} inTable>
        {({ slot, value, isDefault }) => {
          const text = formatSlot(capture, slot, value);
          const held = isFields(value) ? value.fields.image : value;
          const notable = !plain && !isDefault;
          return (
            <Fact name={slot} notable={notable} title={notable ? 'Not the default' : undefined}>
              {isObjectRef(held) ? <ObjectUse id={held.object}>{text}</ObjectUse> : text}
            </Fact>
          );
        }}
      </Some>
    </Facts>
  );
}
