/** Every slot's history, and the view of them at one moment. */
import type { Slots, Value } from '../values.ts';
import { contextDefault, objectDefault } from './defaults.ts';
import { History } from './history.ts';
import { sameValue } from './same-value.ts';
import type { ContextInput, ObjectFacts, State } from './types.ts';

/** The owner of the context's slots, where an object's id would stand. */
export const CONTEXT = -1;

export class Timeline {
  readonly context: ContextInput;
  readonly nameOf: (id: number) => string;
  readonly isPartial: boolean;
  /** By owner + 1, which keeps the array dense. */
  readonly #slots: (Map<string, History<Value>> | undefined)[] = [];
  readonly facts: History<ObjectFacts>[] = [];
  /** When each extension was switched on. */
  readonly extensions = new Map<string, number>();

  constructor(context: ContextInput, nameOf: (id: number) => string, isPartial: boolean) {
    this.isPartial = isPartial;
    this.context = context;
    this.nameOf = nameOf;
  }

  slotsOf(owner: number): ReadonlyMap<string, History<Value>> | undefined {
    return this.#slots[owner + 1];
  }

  /** Undefined puts the default back. */
  write(time: number, owner: number, slot: string, value: Value): void {
    const slots = (this.#slots[owner + 1] ??= new Map());
    let history = slots.get(slot);
    if (!history) slots.set(slot, (history = new History()));
    history.set(time, value);
  }
}

/** Extension names ignore case, and old browsers prefix them. */
export function extensionKey(name: string): string {
  return name.toLowerCase().replace(/^(webkit|moz)_/, '');
}

export class Moment implements State {
  readonly timeline: Timeline;
  readonly context: ContextInput;
  protected time: number;

  constructor(timeline: Timeline, time: number) {
    this.timeline = timeline;
    this.context = timeline.context;
    this.time = time;
  }

  get isPartial(): boolean {
    return this.timeline.isPartial;
  }

  get(slot: string): Value {
    const value = this.timeline.slotsOf(CONTEXT)?.get(slot)?.at(this.time);
    return value === undefined ? contextDefault(this, slot) : value;
  }

  getOf(object: number, slot: string): Value {
    const value = this.timeline.slotsOf(object)?.get(slot)?.at(this.time);
    return value === undefined ? this.defaultOf(slot, object) : value;
  }

  defaultOf(slot: string, object = CONTEXT): Value {
    return object === CONTEXT ? contextDefault(this, slot) : objectDefault(this, object, slot);
  }

  changedSlots(object = CONTEXT): Slots {
    const changed: [string, Value][] = [];
    for (const [slot, history] of this.timeline.slotsOf(object) ?? []) {
      const value = history.at(this.time);
      if (value !== undefined && !sameValue(value, this.defaultOf(slot, object))) changed.push([slot, value]);
    }
    return Object.fromEntries(changed);
  }

  object(id: number): ObjectFacts | undefined {
    return this.timeline.facts[id]?.at(this.time);
  }

  hasExtension(name: string): boolean {
    return (this.timeline.extensions.get(extensionKey(name)) ?? Infinity) <= this.time;
  }

  nameOf(id: number): string {
    return this.timeline.nameOf(id);
  }
}
