/** Changes to a capture, gathered and then made into a new one that shares all that they leave alone. */
import type { Capture, Command, GlObject } from '../../capture/model.ts';
import type { Slots } from '../../gl/values.ts';
import type { SlotCall } from '../../readback/slots.ts';
import type { EditedCapture } from './types.ts';

/** Why an edit cannot be applied, as a sentence. */
export class Inapplicable extends Error {}

export class Draft {
  readonly stored: Capture;
  readonly commands: Command[];
  readonly objects: GlObject[];
  /** Edits of one command's state are merged, because one call may set several slots. */
  readonly slots = new Map<number, Slots>();
  readonly #around = new Map<number, { before: SlotCall[]; after: SlotCall[] }>();

  constructor(stored: Capture) {
    this.stored = stored;
    this.commands = [...stored.commands];
    this.objects = [...stored.objects];
  }

  /** The capture with commands and objects replaced, and none added, so that its ids are the stored one's. */
  snapshot(): Capture {
    return { ...this.stored, commands: [...this.commands], objects: [...this.objects] };
  }

  /** Adds calls on both sides of a command. Later ones lie closer to it, and so win. */
  surround(id: number, before: SlotCall[], after: SlotCall[]): void {
    const outer = this.#around.get(id) ?? { before: [], after: [] };
    this.#around.set(id, { before: [...outer.before, ...before], after: [...after, ...outer.after] });
  }

  finish(): EditedCapture {
    const commands: Command[] = [];
    const ids = new Int32Array(this.commands.length);
    const starts = this.commands.map((command, id) => {
      const start = commands.length;
      const add = (call: SlotCall): void =>
        void commands.push({ ...call, time: command.time, duration: 0, marker: command.marker });
      this.#around.get(id)?.before.forEach(add);
      ids[id] = commands.push(command) - 1;
      this.#around.get(id)?.after.forEach(add);
      return start;
    });
    const { events, gaps } = this.stored;
    const capture: Capture = {
      ...this.stored,
      commands,
      objects: this.objects.map((object) =>
        object.createdBy === undefined ? object : { ...object, createdBy: ids[object.createdBy] },
      ),
      events: events.map((event) => ({ ...event, at: starts[event.at] ?? commands.length })),
      gaps: gaps.map((gap) => (gap.command === undefined ? gap : { ...gap, command: ids[gap.command] })),
      // They show the frame as it was.
      pictures: [],
      finalImage: undefined,
    };
    return { capture, ids };
  }
}
