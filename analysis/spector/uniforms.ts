/** `DrawCall.uniforms`, with the textures that they sample. */
import { samplerKey, textureKeys } from '../../capture/spector/groups.ts';
import type { State as Group } from '../../capture/spector/types.ts';
import { glslTypes } from '../../gl/data-types.ts';
import { enumName, groupOfSlot } from '../../gl/enum-names.ts';
import { samplerSlots, textureSlots } from '../../gl/state/slots.ts';
import type { State, Uniform } from '../../gl/state/types.ts';
import type { DrawDetails, TextureDetails, UniformDetails } from '../frame.ts';
import { imageFields, type Mentions } from './mentions.ts';

const outsideBlocks = { blockIndice: -1, offset: -1, arrayStride: -1, matrixStride: -1, rowMajor: false };

export function uniforms(
  state: State,
  draw: DrawDetails,
  mentions: Mentions,
  previews: (texture: TextureDetails) => Group | undefined,
): Group[] {
  const all = [...draw.uniforms, ...draw.blocks.flatMap(({ members }) => members)];
  const detailsByName = new Map(all.map((details) => [details.name, details]));

  const describe = ({ name, size, type, layout }: Uniform): Group => {
    const details = detailsByName.get(name);
    if (layout) {
      const { block, ...rest } = layout;
      const blockName = draw.link?.blocks[block]?.name;
      return { name, size, type: enumName(type), blockIndice: block, blockName, ...rest, value: details?.value };
    }
    const plainName = size > 1 ? name.replace(/\[0\]$/, '') : name;
    const values = details ? elements(details) : [];
    const textures = draw.textures
      .filter(({ uniform }) => uniform.replace(/\[\d+\]$/, '') === name.replace(/\[0\]$/, ''))
      .map((texture) => sampled(state, texture, mentions, previews(texture)));
    return {
      name: plainName,
      size,
      type: enumName(type),
      location: mentions.location({ program: draw.program ?? 0, uniform: plainName }),
      ...(size > 1 ? { values: values.map((value) => ({ value })) } : { value: values[0] }),
      ...(state.context.version === 2 && outsideBlocks),
      ...(textures.length > 0 && (size > 1 ? { textures } : { texture: textures[0] })),
    };
  };
  return draw.link?.uniforms.map(describe) ?? [];
}

/** Each element as getUniform gives it. */
function elements({ value = [], type, columns, rows }: UniformDetails): unknown[] {
  const items = glslTypes.get(type)?.base === 'bool' ? value.map(Boolean) : value;
  const length = columns * rows;
  if (length === 1) return items;
  return Array.from({ length: items.length / length }, (_, index) => items.slice(index * length, (index + 1) * length));
}

function sampled(state: State, { texture, sampler, image }: TextureDetails, mentions: Mentions, visual?: Group): Group {
  const read = (owner: number | undefined, slot: string): unknown => {
    const value = owner === undefined ? null : state.getOf(owner, slot);
    const group = groupOfSlot(slot);
    return group && typeof value === 'number' ? enumName(value, group) : value;
  };
  const described: Group = {};
  const ofSampler: Group = sampler === undefined ? {} : { sampler: mentions.object(state, sampler) };
  for (const [key, slot] of Object.entries(textureKeys)) {
    const isWebgl2 = slot === 'TEXTURE_IMMUTABLE_LEVELS' || textureSlots[slot]?.version === 2;
    if (isWebgl2 && state.context.version === 1) continue;
    if (key === 'immutableLevels') described.immutable = texture === undefined ? null : Boolean(read(texture, slot));
    const isReplaced = sampler !== undefined && slot in samplerSlots && key !== 'anisotropy';
    if (isReplaced) ofSampler[samplerKey(key)] = read(sampler, slot);
    if (!isReplaced || !isWebgl2) described[key] = read(texture, slot);
  }
  return { ...described, ...ofSampler, ...imageFields(image), ...(visual && { visual }) };
}
