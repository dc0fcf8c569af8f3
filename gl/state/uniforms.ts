/** A program's uniforms, by slot and by the names that locations have. */
import { glslTypes, type GlslType } from '../data-types.ts';
import { uniformSlot } from './slots.ts';
import type { Link, Uniform } from './types.ts';

/** A uniform outside any block. */
export interface PlainUniform {
  uniform: Uniform;
  slot: string;
  type: GlslType;
  /** The numbers in one element. */
  components: number;
  zeros: number[];
}

export interface UniformIndex {
  bySlot: ReadonlyMap<string, PlainUniform>;
  samplers: readonly PlainUniform[];
}

/** Far above any device's limit: it keeps a damaged file from asking for all memory. */
const mostElements = 1 << 16;
const indexes = new WeakMap<Link, UniformIndex>();

export function elementCount(uniform: Uniform): number {
  return Math.min(Math.max(uniform.size | 0, 1), mostElements);
}

export function uniformsOf(link: Link): UniformIndex {
  let index = indexes.get(link);
  if (index) return index;
  const bySlot = new Map<string, PlainUniform>();
  for (const uniform of link.uniforms) {
    const type = glslTypes.get(uniform.type);
    if (!type || uniform.layout) continue;
    const [slot, components] = [uniformSlot(uniform.name), type.columns * type.rows];
    const zeros = new Array<number>(components * elementCount(uniform)).fill(0);
    bySlot.set(slot, { uniform, slot, type, components, zeros });
  }
  index = { bySlot, samplers: [...bySlot.values()].filter(({ type }) => type.sampler) };
  indexes.set(link, index);
  return index;
}

export interface Location {
  plain: PlainUniform;
  element: number;
}

const locations = new WeakMap<Link, Map<string, Location | undefined>>();

/** The uniform and array element that a name such as `bones[3]` stands for. */
export function locate(link: Link, name: string): Location | undefined {
  let known = locations.get(link);
  if (!known) locations.set(link, (known = new Map()));
  let location = known.get(name);
  if (location) return location;
  const [, base = name, element = '0'] = /^(.*)\[(\d+)\]$/.exec(name) ?? [];
  const plain = uniformsOf(link).bySlot.get(uniformSlot(`${base}[0]`));
  if (plain && Number(element) < plain.uniform.size) known.set(name, (location = { plain, element: Number(element) }));
  return location;
}
