/** The objects that hold others: vertex arrays, framebuffers and transform feedbacks. Each must be bound already. */
import { GL, type ConstantName } from '../../gl/constants.ts';
import { isAttachment } from '../../gl/state/framebuffers.ts';
import { sameValue } from '../../gl/state/same-value.ts';
import { attributeSlots, indexedSlot } from '../../gl/state/slots.ts';
import { isLayered } from '../../gl/targets.ts';
import type { Slots, Value } from '../../gl/values.ts';
import { bindIndexedBuffer, indicesIn } from './context-state.ts';
import type { Script } from './script.ts';

const parts = ['BUFFER_BINDING', 'SIZE', 'TYPE', 'NORMALIZED', 'STRIDE', 'POINTER', 'INTEGER', 'DIVISOR', 'ENABLED'];

export function fillVertexArray(script: Script, state: Slots): void {
  if (state.ELEMENT_ARRAY_BUFFER_BINDING)
    script.call('bindBuffer', GL.ELEMENT_ARRAY_BUFFER, state.ELEMENT_ARRAY_BUFFER_BINDING);
  for (const index of indicesIn([state], (name) => name in attributeSlots)) {
    const [buffer, size, type, normalized, stride, offset, isInteger, divisor, isEnabled] = parts.map((part): Value => {
      const name = `VERTEX_ATTRIB_ARRAY_${part}` as ConstantName;
      return state[indexedSlot(name, index)] ?? attributeSlots[name]?.initial;
    });
    // An attribute with no buffer cannot be drawn from, so its layout does not matter.
    if (buffer) {
      if (!sameValue(script.slots.ARRAY_BUFFER_BINDING, buffer))
        script.call('bindBuffer', GL.ARRAY_BUFFER, (script.slots.ARRAY_BUFFER_BINDING = buffer));
      if (isInteger) script.call('vertexAttribIPointer', index, size, type, stride, offset);
      else script.call('vertexAttribPointer', index, size, type, normalized, stride, offset);
    }
    if (divisor) script.call('vertexAttribDivisor', index, divisor);
    if (isEnabled) script.call('enableVertexAttribArray', index);
  }
}

export function fillFramebuffer(script: Script, state: Slots): void {
  const isCombined = sameValue(state.DEPTH_ATTACHMENT, state.STENCIL_ATTACHMENT);
  for (const [slot, value] of Object.entries(state)) {
    if (!isAttachment(value) || !Object.hasOwn(GL, slot) || (isCombined && slot === 'STENCIL_ATTACHMENT')) continue;
    const { image, target, level, layer, views } = value.fields;
    const point = [
      GL.FRAMEBUFFER,
      isCombined && slot === 'DEPTH_ATTACHMENT' ? GL.DEPTH_STENCIL_ATTACHMENT : GL[slot as ConstantName],
    ];
    if (target === GL.RENDERBUFFER) script.call('framebufferRenderbuffer', ...point, target, image);
    else if (!isLayered(target)) script.call('framebufferTexture2D', ...point, target, image, level);
    else if (views) script.call('framebufferTextureMultiviewOVR', ...point, image, level, layer, views);
    else script.call('framebufferTextureLayer', ...point, image, level, layer);
  }
  if (Array.isArray(state.DRAW_BUFFERS))
    script.call('drawBuffers', state.DRAW_BUFFERS.length > 0 ? state.DRAW_BUFFERS : [GL.NONE]);
  if (state.READ_BUFFER !== undefined) script.call('readBuffer', state.READ_BUFFER);
}

export function fillFeedback(script: Script, state: Slots): void {
  for (const index of indicesIn([state], (name) => name === 'TRANSFORM_FEEDBACK_BUFFER_BINDING')) {
    bindIndexedBuffer(script, 'TRANSFORM_FEEDBACK_BUFFER', index, state);
  }
}
