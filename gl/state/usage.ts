/** Which slots a call depends on. The table says which resources it reaches, and each is found through some slots. */
import { GL } from '../constants.ts';
import { enumName } from '../enum-names.ts';
import type { Operation, Resource } from '../table/spec.ts';
import { bufferTargets } from '../targets.ts';
import { withoutIndex } from './defaults.ts';
import { attributeColumns, blockInputs, samplerInputs } from './draw-inputs.ts';
import { bufferBitOf, featureOf, type User } from './features.ts';
import { Fate, type Ledger } from './ledger.ts';
import {
  activeUnit,
  at,
  boundFeedback,
  boundFramebuffer,
  boundTexture,
  boundVertexArray,
  currentProgram,
  framebufferSlot,
  idOf,
  indicesBelow,
  linkOf,
  textureSlot,
} from './lookup.ts';
import type { Call } from './rejections.ts';
import { CONTEXT } from './timeline.ts';
import type { State } from './types.ts';

type Use = (ledger: Ledger, state: State, call: Call) => void;

function useBuffer(ledger: Ledger, state: State, target: number): void {
  const slot = bufferTargets.get(target)?.binding;
  if (!slot) return;
  if (target !== GL.ELEMENT_ARRAY_BUFFER) return ledger.use(slot);
  ledger.use('VERTEX_ARRAY_BINDING');
  ledger.use(slot, boundVertexArray(state));
}

function usePixelBuffer(target: number, prefix: string): Use {
  return (ledger, state) => {
    useBuffer(ledger, state, target);
    ledger.review(CONTEXT, (slot) => (slot.startsWith(prefix) ? Fate.Used : Fate.Unused));
  };
}

function useFramebuffer(ledger: Ledger, state: State, call: Call, target: number): void {
  ledger.use(framebufferSlot(target));
  if (!call.spec.changes) ledger.review(boundFramebuffer(state, target));
}

function useDrawInputs(ledger: Ledger, state: State): void {
  const [program, vertexArray] = [currentProgram(state), boundVertexArray(state)];
  const isEnabled = (index: number): boolean =>
    state.getOf(vertexArray, at('VERTEX_ATTRIB_ARRAY_ENABLED', index)) === true;
  ledger.use('CURRENT_PROGRAM');
  ledger.use('VERTEX_ARRAY_BINDING');
  ledger.review(vertexArray, (slot) => {
    const name = withoutIndex(slot);
    const isPointer = name !== slot && name !== 'VERTEX_ATTRIB_ARRAY_ENABLED';
    return isPointer && !isEnabled(parseInt(slot.slice(name.length + 1))) ? Fate.Disabled : Fate.Used;
  });
  const link = linkOf(state, program);
  // Without the program's interface, anything that is bound may be an input.
  if (program === undefined || !link)
    return ledger.review(CONTEXT, (slot) => (slot.endsWith(']') ? Fate.Used : Fate.Unused));
  ledger.review(program);
  for (const { location } of attributeColumns(link))
    if (!isEnabled(location)) ledger.use(at('CURRENT_VERTEX_ATTRIB', location));
  for (const { binding } of blockInputs(state, program, link)) ledger.use(at('UNIFORM_BUFFER_BINDING', binding));
  for (const { target, unit, texture, sampler } of samplerInputs(state, program, link)) {
    ledger.use(textureSlot(target, unit));
    ledger.use(at('SAMPLER_BINDING', unit));
    if (texture !== undefined) ledger.review(texture);
    if (sampler !== undefined) ledger.review(sampler);
  }
}

const byResource: Record<Resource, Use | undefined> = {
  argument: undefined,
  drawingBuffer: undefined,
  targetTexture(ledger, state, call) {
    ledger.use('ACTIVE_TEXTURE');
    ledger.use(textureSlot(call.number('target'), activeUnit(state)));
  },
  targetBuffer: (ledger, state, call) => useBuffer(ledger, state, call.number('target')),
  sourceBuffer: (ledger, state, call) => useBuffer(ledger, state, call.number('readTarget')),
  packBuffer: usePixelBuffer(GL.PIXEL_PACK_BUFFER, 'PACK_'),
  unpackBuffer: usePixelBuffer(GL.PIXEL_UNPACK_BUFFER, 'UNPACK_'),
  targetRenderbuffer: (ledger) => ledger.use('RENDERBUFFER_BINDING'),
  targetFramebuffer: (ledger, state, call) => useFramebuffer(ledger, state, call, call.number('target')),
  drawFramebuffer: (ledger, state, call) => useFramebuffer(ledger, state, call, GL.DRAW_FRAMEBUFFER),
  readFramebuffer: (ledger, state, call) => useFramebuffer(ledger, state, call, GL.READ_FRAMEBUFFER),
  vertexArray: (ledger) => ledger.use('VERTEX_ARRAY_BINDING'),
  program: (ledger) => ledger.use('CURRENT_PROGRAM'),
  transformFeedback(ledger, state) {
    ledger.use('TRANSFORM_FEEDBACK_BINDING');
    ledger.review(boundFeedback(state));
  },
  drawInputs: useDrawInputs,
};

function isSwitchedOn(state: State, name: string): boolean {
  if (state.get(name)) return true;
  return name === 'BLEND' && indicesBelow(state, 'MAX_DRAW_BUFFERS').some((buffer) => state.get(at(name, buffer)));
}

const clearedBits: Record<number, number> = {
  [GL.COLOR]: GL.COLOR_BUFFER_BIT,
  [GL.DEPTH]: GL.DEPTH_BUFFER_BIT,
  [GL.STENCIL]: GL.STENCIL_BUFFER_BIT,
  [GL.DEPTH_STENCIL]: GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT,
};

/** The buffers that a clear or a blit writes, as bits. */
export function writtenBits(call: Call): number {
  return call.has('mask') ? call.number('mask') : (clearedBits[call.number('buffer')] ?? 0);
}

/** A draw writes depth and stencil only while their tests are on. */
const maskSwitches: Record<number, string[]> = {
  [GL.DEPTH_BUFFER_BIT]: ['DEPTH_TEST'],
  [GL.STENCIL_BUFFER_BIT]: ['STENCIL_TEST'],
};

function useFixedFunction(user: User): Use {
  return (ledger, state, call) =>
    ledger.review(CONTEXT, (slot) => {
      const feature = featureOf(slot);
      if (!feature.usedBy.includes(user)) return Fate.Unused;
      const bit = bufferBitOf(slot);
      if (bit && user !== 'draw') return writtenBits(call) & bit ? Fate.Used : Fate.Unused;
      const switches = maskSwitches[bit] ?? feature.switches;
      const isOn =
        switches.length === 0 ||
        switches.includes(withoutIndex(slot)) ||
        switches.some((name) => isSwitchedOn(state, name));
      return isOn ? Fate.Used : Fate.Disabled;
    });
}

/** A query uses the slot that it names, and whatever leads to the object that it asks about. */
const useQueried: Use = (ledger, state, call) => {
  const name = enumName(call.number(call.has('cap') ? 'cap' : 'pname')).replace(/^FRAMEBUFFER_BINDING/, 'DRAW_$&');
  ledger.review(CONTEXT, (slot) => (withoutIndex(slot) === name ? Fate.Used : Fate.Unused));
  const object = idOf(call.values[0]);
  if (object !== undefined && (call.has('location') || call.has('sampler'))) ledger.review(object);
  const through = {
    'enum:textureTarget': 'targetTexture',
    'enum:bufferTarget': 'targetBuffer',
    'enum:framebufferTarget': 'targetFramebuffer',
    'enum:renderbufferTarget': 'targetRenderbuffer',
  } as const;
  const kind = call.spec.params.target;
  if (kind in through) byResource[through[kind as keyof typeof through]]?.(ledger, state, call);
};

const byOperation: Partial<Record<Operation, Use>> = {
  draw: useFixedFunction('draw'),
  clear: useFixedFunction('clear'),
  clearBuffer: useFixedFunction('clearBuffer'),
  blit: useFixedFunction('blit'),
  get: useQueried,
  bindTexture: (ledger) => ledger.use('ACTIVE_TEXTURE'),
  attribPointer: (ledger) => ledger.use('ARRAY_BUFFER_BINDING'),
  beginFeedback: (ledger) => ledger.use('CURRENT_PROGRAM'),
  resumeFeedback: (ledger) => ledger.use('CURRENT_PROGRAM'),
  bindBuffer(ledger, _, call) {
    if (call.number('target') === GL.ELEMENT_ARRAY_BUFFER) ledger.use('VERTEX_ARRAY_BINDING');
  },
  bindBufferIndexed(ledger, _, call) {
    if (call.number('target') === GL.TRANSFORM_FEEDBACK_BUFFER) ledger.use('TRANSFORM_FEEDBACK_BINDING');
  },
  generateMipmap(ledger, state, call) {
    ledger.use('GENERATE_MIPMAP_HINT');
    const texture = boundTexture(state, call.number('target'));
    if (texture !== undefined)
      for (const slot of ['TEXTURE_BASE_LEVEL', 'TEXTURE_MAX_LEVEL']) ledger.use(slot, texture);
  },
  // What a deletion detaches from depends on which containers are bound.
  delete(ledger, _, call) {
    if (call.has('buffer')) ['VERTEX_ARRAY_BINDING', 'TRANSFORM_FEEDBACK_BINDING'].forEach((slot) => ledger.use(slot));
    if (call.has('texture') || call.has('renderbuffer'))
      ['DRAW_FRAMEBUFFER_BINDING', 'READ_FRAMEBUFFER_BINDING'].forEach((slot) => ledger.use(slot));
  },
};

export function noteUses(ledger: Ledger, state: State, call: Call): void {
  const { op, reads, writes, changes } = call.spec;
  if (reads) for (const resource of reads) byResource[resource]?.(ledger, state, call);
  if (writes) for (const resource of writes) byResource[resource]?.(ledger, state, call);
  if (changes) byResource[changes]?.(ledger, state, call);
  byOperation[op]?.(ledger, state, call);
}
