/** What each slot holds until something sets it. */
import { GL } from '../constants.ts';
import { DefaultObject, type ObjectKind, type Value } from '../values.ts';
import { attributeSlots, contextSlots, samplerSlots, textureSlots, type SlotSpecs } from './slots.ts';
import type { State } from './types.ts';
import { uniformsOf } from './uniforms.ts';

const plainNames = new Map<string, string>();

/** `BLEND` for `BLEND[2]`. */
export function withoutIndex(slot: string): string {
  let name = plainNames.get(slot);
  if (name === undefined) plainNames.set(slot, (name = slot.replace(/\[\d+\]$/, '')));
  return name;
}

function initials(specs: SlotSpecs, more: Record<string, Value> = {}): Map<string, Value> {
  const listed = Object.entries(specs).map(([name, spec]): [string, Value] => [name, spec.initial]);
  return new Map([...listed, ...Object.entries(more)]);
}

const ofContext = initials(contextSlots, {
  UNIFORM_BUFFER_START: 0,
  UNIFORM_BUFFER_SIZE: 0,
  CURRENT_VERTEX_ATTRIB: Float32Array.of(0, 0, 0, 1),
});
const perDrawBuffer = new Set(Object.entries(contextSlots).flatMap(([name, spec]) => (spec.perDrawBuffer ? name : [])));
const ofDefaultFramebuffer = initials({}, { DRAW_BUFFERS: [GL.BACK], READ_BUFFER: GL.BACK });
const ofKind: Partial<Record<ObjectKind, Map<string, Value>>> = {
  buffer: initials({}, { BUFFER_SIZE: 0, BUFFER_USAGE: GL.STATIC_DRAW }),
  texture: initials(textureSlots, { TEXTURE_IMMUTABLE_LEVELS: 0 }),
  sampler: initials(samplerSlots),
  vertexArray: initials(attributeSlots),
  framebuffer: initials({}, { DRAW_BUFFERS: [GL.COLOR_ATTACHMENT0], READ_BUFFER: GL.COLOR_ATTACHMENT0 }),
  program: initials({}, { UNIFORM_BLOCK_BINDING: 0 }),
  transformFeedback: initials(
    {},
    {
      TRANSFORM_FEEDBACK_BUFFER_START: 0,
      TRANSFORM_FEEDBACK_BUFFER_SIZE: 0,
      TRANSFORM_FEEDBACK_ACTIVE: false,
      TRANSFORM_FEEDBACK_PAUSED: false,
    },
  ),
};

export function isPerDrawBuffer(slot: string): boolean {
  return perDrawBuffer.has(slot);
}

/** Bindings and attachments are not listed: they start as null. */
export function contextDefault(state: State, slot: string): Value {
  if (slot === 'VIEWPORT' || slot === 'SCISSOR_BOX') {
    return [0, 0, state.context.drawingBuffer.width, state.context.drawingBuffer.height];
  }
  const name = withoutIndex(slot);
  return name !== slot && perDrawBuffer.has(name) ? state.get(name) : (ofContext.get(name) ?? null);
}

export function objectDefault(state: State, object: number, slot: string): Value {
  const facts = state.object(object);
  if (!facts) return null;
  if (slot.startsWith('uniform ')) return (facts.link && uniformsOf(facts.link).bySlot.get(slot)?.zeros) ?? null;
  const defaults = object === DefaultObject.framebuffer ? ofDefaultFramebuffer : ofKind[facts.kind];
  return defaults?.get(withoutIndex(slot)) ?? null;
}
