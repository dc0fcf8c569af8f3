/** A draw's `DrawCall`. */
import type { State as Group } from '../../capture/spector/types.ts';
import { GL } from '../../gl/constants.ts';
import { glslTypes } from '../../gl/data-types.ts';
import { enumName } from '../../gl/enum-names.ts';
import { indexedSlot } from '../../gl/state/slots.ts';
import type { Link, State } from '../../gl/state/types.ts';
import type { DrawDetails, FeedbackDetails, TextureDetails } from '../frame.ts';
import { frameBuffer } from './framebuffer.ts';
import { programStatus, type Mentions } from './mentions.ts';
import { uniforms } from './uniforms.ts';

export interface DrawContext {
  state: State;
  mentions: Mentions;
  canRebuild(program: number): boolean;
  previews(texture: TextureDetails): Group | undefined;
}

export function drawCall(draw: DrawDetails | undefined, context: DrawContext): Group {
  if (draw?.program === undefined) return {};
  const { state, mentions } = context;
  const { program, link, feedback } = draw;
  return {
    frameBuffer: frameBuffer(state, draw.target, mentions),
    programStatus: {
      ...programStatus(link),
      program: mentions.object(state, program),
      RECOMPILABLE: context.canRebuild(program),
    },
    shaders: link ? mentions.shaders(link) : [],
    ...(draw.geometry?.indexType !== undefined && {
      elementArray: { arrayBuffer: mentions.object(state, draw.indexBuffer) },
    }),
    attributes: attributes(draw, context),
    uniforms: uniforms(state, draw, mentions, context.previews),
    ...(state.context.version === 2 && { uniformBlocks: blocks(draw, context) }),
    ...(feedback?.active && transformFeedback(feedback, context)),
  };
}

function bufferFacts(state: State, buffer: number | undefined): Group {
  if (buffer === undefined) return {};
  return {
    bufferUsage: enumName(Number(state.getOf(buffer, 'BUFFER_USAGE'))),
    bufferLength: state.getOf(buffer, 'BUFFER_SIZE'),
  };
}

function attributes(draw: DrawDetails, { state, mentions }: DrawContext): Group[] {
  return (draw.link?.attributes ?? []).flatMap(({ name, size, type, location }) => {
    // A matrix is listed once, with the array of its first column.
    const array = draw.attributes.find((attribute) => attribute.location === location);
    if (!array || !glslTypes.has(type)) return [];
    return {
      name,
      size,
      type: enumName(type),
      location,
      offsetPointer: array.offset,
      bufferBinding: mentions.object(state, array.buffer),
      enabled: array.enabled,
      arraySize: array.size,
      stride: array.stride,
      arrayType: enumName(array.dataType),
      normalized: array.normalized,
      vertexAttrib: array.constant,
      ...(state.context.version === 2 && { integer: array.integer }),
      divisor: array.divisor,
      ...bufferFacts(state, array.buffer),
    };
  });
}

/** The driver is not asked which stages use a block, so this goes by which declare it. */
function declares(link: Link | undefined, type: number, block: string): boolean {
  const name = block.replace(/\W.*/s, '');
  const declaration = new RegExp(`\\buniform\\s+${name}\\b`);
  return link?.shaders.some((shader) => shader.type === type && declaration.test(shader.source)) ?? false;
}

function blocks({ blocks, link }: DrawDetails, { state, mentions }: DrawContext): Group[] {
  return blocks.map(({ name, binding, dataSize, members, buffer }) => ({
    name,
    bindingPoint: binding,
    size: dataSize,
    activeUniformCount: members.length,
    vertex: declares(link, GL.VERTEX_SHADER, name),
    fragment: declares(link, GL.FRAGMENT_SHADER, name),
    buffer: mentions.object(state, buffer),
    ...bufferFacts(state, buffer),
  }));
}

function transformFeedback(
  { object, bufferMode, varyings, buffers }: FeedbackDetails,
  { state, mentions }: DrawContext,
): Group {
  const transformFeedbacks = varyings.map(({ name, size, type }, place) => {
    const index = bufferMode === GL.SEPARATE_ATTRIBS ? place : 0;
    const buffer = buffers.find((range) => range.index === index)?.buffer;
    return {
      name,
      size,
      type: enumName(type),
      buffer: mentions.object(state, buffer),
      bufferSize: state.getOf(object, indexedSlot('TRANSFORM_FEEDBACK_BUFFER_SIZE', index)),
      bufferStart: state.getOf(object, indexedSlot('TRANSFORM_FEEDBACK_BUFFER_START', index)),
      ...bufferFacts(state, buffer),
    };
  });
  return { transformFeedbackMode: enumName(bufferMode), transformFeedbacks };
}
