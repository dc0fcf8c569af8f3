import type { ConstantName } from '../../gl/constants.ts';
import { at, indicesBelow } from '../../gl/state/lookup.ts';
import { contextSlots } from '../../gl/state/slots.ts';
import type { State } from '../../gl/state/types.ts';
import { functions } from '../../gl/table/index.ts';
import type { Slots } from '../../gl/values.ts';
import { slotCalls, type SlotCall, type SlotOwner } from '../../readback/slots.ts';

export interface StateChange {
  apply: SlotCall[];
  undo: SlotCall[];
}

/** The calls that change slots, for every draw buffer, and put them back. They ask the model, which costs no waiting. */
export function stateChange(state: State, slots: Slots): StateChange {
  const isIndexed = state.hasExtension('OES_draw_buffers_indexed');
  const isPerBuffer = (name: string): boolean => isIndexed && !!contextSlots[name as ConstantName]?.perDrawBuffer;
  const owner: SlotOwner = {
    has: (name) => functions.get(name)?.extensions?.some((extension) => state.hasExtension(extension)) ?? true,
    read: (slot, buffer) => state.get(buffer ? at(slot, buffer) : slot),
  };
  const names = Object.keys(slots).filter(
    (name) => isPerBuffer(name) || String(state.get(name)) !== String(slots[name]),
  );
  const pick = (some: string[], read: SlotOwner['read']): Slots =>
    Object.fromEntries(some.map((name) => [name, read(name)]));
  const undo = [...slotCalls(owner, pick(names, owner.read))];
  for (const buffer of isIndexed ? indicesBelow(state, 'MAX_DRAW_BUFFERS').slice(1) : []) {
    undo.push(
      ...slotCalls(
        owner,
        pick(names.filter(isPerBuffer), (name) => owner.read(name, buffer)),
        buffer,
      ),
    );
  }
  return {
    apply: [
      ...slotCalls(
        owner,
        pick(names, (name) => slots[name]),
      ),
    ],
    undo,
  };
}
