/** What an object is, in a line. */
import { counted } from '../capture/wording.ts';
import { GL } from '../gl/constants.ts';
import { enumName } from '../gl/enum-names.ts';
import { attachmentsOf } from '../gl/state/framebuffers.ts';
import { bufferSize } from '../gl/state/lookup.ts';
import { baseImage, formatName, sizeText } from '../gl/state/textures.ts';
import type { ImageShape, ObjectFacts, State } from '../gl/state/types.ts';
import type { ObjectKind } from '../gl/values.ts';

/** "512×512 RGBA8, 4 samples". */
export function imageText(image: ImageShape | undefined): string {
  if (!image) return 'no storage';
  return `${sizeText(image)} ${formatName(image)}${image.samples ? `, ${counted(image.samples, 'sample')}` : ''}`;
}

const slotName = (state: State, id: number, slot: string): string => enumName(Number(state.getOf(id, slot)));

const describers: Partial<
  Record<ObjectKind, (state: State, id: number, facts: ObjectFacts) => (string | false | undefined)[]>
> = {
  buffer: (state, id, { target }) => [
    target !== undefined && enumName(target),
    counted(bufferSize(state, id), 'byte'),
    slotName(state, id, 'BUFFER_USAGE'),
  ],
  texture(state, id, { target, images }) {
    const levels = new Set(images.map(({ level }) => level)).size;
    return [
      target !== undefined && enumName(target),
      imageText(baseImage(state, id) ?? images[0]),
      levels > 1 && counted(levels, 'level'),
    ];
  },
  renderbuffer: (_state, _id, { images }) => [imageText(images[0])],
  framebuffer(state, id) {
    const attachments = attachmentsOf(state, id);
    return attachments.length > 0
      ? [imageText(attachments[0].image), attachments.map(({ aspect }) => aspect).join(' + ')]
      : ['no attachments'];
  },
  shader: (state, id, { source }) => [
    state.getOf(id, 'SHADER_TYPE') === GL.VERTEX_SHADER ? 'vertex' : 'fragment',
    source !== undefined && counted(source.split('\n').length, 'line'),
  ],
  program(_state, _id, { link }) {
    if (!link?.linked) return [link ? 'failed to link' : 'not linked'];
    return [
      counted(link.attributes.length, 'attribute'),
      counted(link.uniforms.length, 'uniform'),
      link.blocks.length > 0 && counted(link.blocks.length, 'block'),
    ];
  },
  vertexArray(state, id) {
    const slots = Object.keys(state.changedSlots(id));
    const enabled = slots.filter((slot) => slot.startsWith('VERTEX_ATTRIB_ARRAY_ENABLED')).length;
    return [counted(enabled, 'attribute'), slots.includes('ELEMENT_ARRAY_BUFFER_BINDING') && 'indexed'];
  },
  sampler: (state, id) =>
    ['TEXTURE_MIN_FILTER', 'TEXTURE_MAG_FILTER', 'TEXTURE_WRAP_S'].map((slot) => slotName(state, id, slot)),
  query: (_state, _id, { target }) => [target !== undefined && enumName(target)],
};

/** Such as "TEXTURE_2D, 512×512 RGBA8, 10 levels". Empty for the kinds that have no shape. */
export function shapeText(state: State, id: number): string {
  const facts = state.object(id);
  return (facts && describers[facts.kind]?.(state, id, facts).filter(Boolean).join(', ')) ?? '';
}
