/** The state that a Spector.js file records, as slots. */
import { GL } from '../../gl/constants.ts';
import { contextSlots, indexedSlot, samplerSlots, uniformSlot, type SlotSpec } from '../../gl/state/slots.ts';
import { bindingTarget } from '../../gl/targets.ts';
import { DefaultObject, isObjectRef, type Slots, type Value } from '../../gl/values.ts';
import type { Capture, Image, Json } from '../model.ts';
import { isIndex } from '../validate/value.ts';
import { attachmentsOf, imagesOf, sampledTextures, uniformNumbers } from './draw-call.ts';
import { groups, samplerKey, textureKeys } from './groups.ts';
import {
  countOf,
  enumOf,
  isRecord,
  itemsOf,
  numberOf,
  numbersOf,
  recordOf,
  recordsOf,
  textOf,
  type JsonRecord,
} from './loose.ts';
import { originalCommand } from './recorded.ts';
import { detailsKey, tagOf } from './tags.ts';

export interface Observation {
  /** Absent for the context. */
  object?: number;
  slots: Slots;
  /** A texture's or renderbuffer's first level. */
  images?: Image[];
}

/** The context's slots in a command, or in the initial or end state. */
export function groupSlots(holder: JsonRecord): Slots {
  const slots: Slots = {};
  for (const [name, group] of Object.entries(groups)) {
    const recorded = holder[name];
    if (!isRecord(recorded)) continue;
    for (const key of group.slots) {
      const slot = key.replace(/_OES$/, '');
      const spec = contextSlots[slot as keyof typeof contextSlots];
      const value = spec && slotValue(recorded[key], spec);
      if (value !== undefined) slots[slot] = value;
    }
  }
  return slots;
}

/** The value, if it has the shape that the slot needs. Only the two boxes have no fixed default. */
function slotValue(raw: Json | undefined, { initial = [0, 0, 0, 0] }: SlotSpec): Value {
  if (typeof initial === 'boolean') return typeof raw === 'boolean' ? raw : undefined;
  if (!Array.isArray(initial)) return enumOf(raw);
  const items = itemsOf(raw);
  return items?.length === initial.length && items.every((item) => typeof item === typeof initial[0])
    ? (items as Value)
    : undefined;
}

/**
 * What the file says was true at a command. Calls alone cannot give it, since the file has nothing of the objects'
 * state before the frame. `state` is the state so far, which tells the vertex array and transform feedback in use.
 */
export function observedState(capture: Capture, id: number, state: { get(slot: string): Value }): Observation[] {
  const command = originalCommand(capture, id);
  if (!command) return [];
  const observer = new Observer(capture, groupSlots(command));
  if (isRecord(command.VisualState))
    observer.context.DRAW_FRAMEBUFFER_BINDING = observer.ref(command.VisualState.FrameBuffer);
  if (isRecord(command.DrawCall)) {
    const bound = (slot: string, absent: number): number => {
      const value = state.get(slot);
      return isObjectRef(value) ? value.object : absent;
    };
    observer.framebuffer(command.DrawCall, command.VisualState);
    observer.program(command.DrawCall);
    observer.vertexArray(command.DrawCall, bound('VERTEX_ARRAY_BINDING', DefaultObject.vertexArray));
    observer.textures(command.DrawCall, recordOf(recordOf(capture.commands[id].imported).textures));
  }
  return observer.observations.filter(({ slots, images }) => images || Object.keys(slots).length > 0);
}

class Observer {
  readonly context: Slots;
  readonly observations: Observation[];
  readonly #capture: Capture;

  constructor(capture: Capture, context: Slots) {
    this.#capture = capture;
    this.context = context;
    this.observations = [{ slots: context }];
  }

  #slotsOf(object: number, images: Image[] = []): Slots {
    const slots: Slots = {};
    this.observations.push({ object, slots, ...(images.length > 0 && { images }) });
    return slots;
  }

  #refTo(id: Json | undefined): { object: number } | null {
    return isIndex(id, this.#capture.objects.length) ? { object: id as number } : null;
  }

  ref(mention: Json | undefined): { object: number } | null {
    return this.#refTo(recordOf(recordOf(this.#capture.imported).objects)[tagOf(mention)?.key ?? '']);
  }

  #buffer(mention: Json | undefined): Value {
    const ref = this.ref(mention);
    const { length } = recordOf(recordOf(mention)[detailsKey]);
    if (ref && length !== undefined) this.#slotsOf(ref.object).BUFFER_SIZE = countOf(length);
    return ref;
  }

  framebuffer(drawCall: JsonRecord, visualState: Json | undefined): void {
    const framebuffer = this.ref(recordOf(drawCall.frameBuffer).frameBuffer);
    if (!framebuffer) return;
    const slots = this.#slotsOf(framebuffer.object);
    for (const [slot, attachment] of attachmentsOf(drawCall, visualState)) {
      const mention = attachment.texture ?? attachment.buffer;
      const image = this.ref(mention);
      if (!image) continue;
      const textureTarget =
        enumOf(attachment.textureCubeMapFace) || (this.#capture.objects[image.object].target ?? GL.TEXTURE_2D);
      const target = attachment.texture ? textureTarget : GL.RENDERBUFFER;
      const [level, layer] = [countOf(attachment.textureLevel), countOf(attachment.textureLayer)];
      slots[slot] = { fields: { image, target, level, layer, views: 0 } };
      this.#slotsOf(image.object, imagesOf(bindingTarget(target), recordOf(recordOf(mention)[detailsKey])));
    }
  }

  program(drawCall: JsonRecord): void {
    const program = this.ref(recordOf(drawCall.programStatus).program);
    this.context.CURRENT_PROGRAM = program;
    if (!program) return;
    const slots = this.#slotsOf(program.object);
    for (const uniform of recordsOf(drawCall.uniforms)) {
      const numbers = numberOf(uniform.blockIndice, -1) < 0 && uniformNumbers(uniform);
      if (numbers) slots[uniformSlot(textOf(uniform.name))] = numbers;
    }
    recordsOf(drawCall.uniformBlocks).forEach(({ bindingPoint, buffer }, index) => {
      slots[indexedSlot('UNIFORM_BLOCK_BINDING', index)] = countOf(bindingPoint);
      this.context[indexedSlot('UNIFORM_BUFFER_BINDING', countOf(bindingPoint))] = this.#buffer(buffer);
    });
  }

  vertexArray(drawCall: JsonRecord, vertexArray: number): void {
    const slots = this.#slotsOf(vertexArray);
    if (drawCall.elementArray)
      slots.ELEMENT_ARRAY_BUFFER_BINDING = this.#buffer(recordOf(drawCall.elementArray).arrayBuffer);
    for (const attribute of recordsOf(drawCall.attributes)) {
      const location = numberOf(attribute.location, -1);
      if (location < 0) continue;
      const values = {
        ENABLED: attribute.enabled === true,
        BUFFER_BINDING: this.#buffer(attribute.bufferBinding),
        SIZE: countOf(attribute.arraySize, 4),
        TYPE: enumOf(attribute.arrayType) ?? GL.FLOAT,
        NORMALIZED: attribute.normalized === true,
        STRIDE: countOf(attribute.stride),
        POINTER: countOf(attribute.offsetPointer),
        INTEGER: attribute.integer === true,
        DIVISOR: countOf(attribute.divisor),
      };
      for (const [name, value] of Object.entries(values))
        slots[indexedSlot(`VERTEX_ATTRIB_ARRAY_${name}`, location)] = value;
      const constant = numbersOf(attribute.vertexAttrib);
      if (constant.length === 4)
        this.context[indexedSlot('CURRENT_VERTEX_ATTRIB', location)] = new Float32Array(constant);
    }
  }

  textures(drawCall: JsonRecord, ids: JsonRecord): void {
    for (const { slot, unit, target, texture } of sampledTextures(drawCall)) {
      const ref = this.#refTo(ids[slot]);
      this.context[slot] = ref;
      if (!ref || !texture) continue;
      const sampler = this.ref(texture.sampler);
      if (this.#capture.context.version === 2) this.context[indexedSlot('SAMPLER_BINDING', unit)] = sampler;
      const [own, ofSampler] = [
        this.#slotsOf(ref.object, imagesOf(target, texture)),
        sampler && this.#slotsOf(sampler.object),
      ];
      for (const [key, name] of Object.entries(textureKeys)) {
        const [value, samplerValue] = [enumOf(texture[key]), enumOf(texture[samplerKey(key)])];
        if (value !== undefined) own[name] = value;
        if (ofSampler && samplerValue !== undefined && name in samplerSlots) ofSampler[name] = samplerValue;
      }
    }
  }
}
