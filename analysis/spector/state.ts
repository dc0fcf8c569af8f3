/** `BlendState` and the other groups of context state. */
import type { Command } from '../../capture/model.ts';
import { groups } from '../../capture/spector/groups.ts';
import type { State as Group } from '../../capture/spector/types.ts';
import { enumName, groupOfSlot } from '../../gl/enum-names.ts';
import { formatOf } from '../../gl/formats.ts';
import { attachmentsOf } from '../../gl/state/framebuffers.ts';
import { boundFramebuffer } from '../../gl/state/lookup.ts';
import { contextSlots } from '../../gl/state/slots.ts';
import type { State } from '../../gl/state/types.ts';
import { functions } from '../../gl/table/index.ts';
import type { Operation } from '../../gl/table/spec.ts';
import { isTypedArray } from '../../gl/values.ts';
import { enumText, withBits } from './text.ts';

export const unavailable = (extension: string): string => `Extension ${extension} is unavailable.`;

export function stateGroup(state: State, name: string): Group {
  const values = groups[name].slots.map((key) => [key, valueOf(state, key)]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}

function valueOf(state: State, key: string): unknown {
  if (key === 'STENCIL_BITS') {
    const image = attachmentsOf(state, boundFramebuffer(state)).find(({ aspect }) => aspect === 'stencil')?.image;
    return String((image && formatOf(image)?.stencilBits) ?? 0);
  }
  if (key.endsWith('_OES')) {
    return state.context.version === 1
      ? state.get(key.slice(0, -'_OES'.length))
      : unavailable('OES_standard_derivatives');
  }
  if (contextSlots[key as keyof typeof contextSlots]?.version === 2 && state.context.version === 1) return undefined;
  const value = state.get(key);
  if (Array.isArray(value) || isTypedArray(value)) return [...value];
  if (typeof value !== 'number' || key.endsWith('_HINT')) return value;
  if (key.endsWith('MASK')) return withBits(value);
  const group = groupOfSlot(key);
  return group ? enumText(value, group) : value;
}

const carried = new Map<Operation | undefined, string[]>();
const groupOfSlots = new Map<string, string>();
for (const [name, { slots, carriedBy }] of Object.entries(groups)) {
  for (const op of carriedBy) carried.set(op, [...(carried.get(op) ?? []), name]);
  for (const slot of slots) groupOfSlots.set(slot, name);
}

export function groupsCarriedBy(op: Operation | undefined): readonly string[] {
  return carried.get(op) ?? [];
}

/** Which later command is the first to carry the group that each command sets. */
export class Consumers {
  readonly consumerOf = new Map<number, number>();
  readonly #consumed = new Map<string, number[]>();

  constructor(commands: readonly Command[]) {
    const waiting = new Map<string, number[]>();
    commands.forEach(({ name, args: [first] }, id) => {
      const spec = functions.get(name);
      for (const group of groupsCarriedBy(spec?.op)) {
        const setters = waiting.get(group);
        if (!setters) continue;
        waiting.delete(group);
        this.#consumed.set(`${id} ${group}`, setters);
        for (const setter of setters) this.consumerOf.set(setter, id);
      }
      const namesSlot =
        spec && ['enable', 'disable', 'hint', 'pixelStore'].includes(spec.op) && typeof first === 'number';
      const slot = namesSlot ? enumName(first) : spec?.sets && Object.keys(spec.sets)[0];
      const group = slot && groupOfSlots.get(slot);
      if (!group) return;
      const setters = waiting.get(group) ?? [];
      setters.push(id);
      waiting.set(group, setters);
    });
  }

  consumedBy(id: number, group: string): readonly number[] {
    return this.#consumed.get(`${id} ${group}`) ?? [];
  }
}
