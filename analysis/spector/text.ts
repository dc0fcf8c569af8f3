/** A command's `text`, spelled as Spector.js spells it, except that a plain number never becomes an enum's name. */
import type { Command } from '../../capture/model.ts';
import type { EnumGroup } from '../../gl/enum-groups.ts';
import { enumName, maskNames } from '../../gl/enum-names.ts';
import { functions, paramNames, paramsOf } from '../../gl/table/index.ts';
import type { GlFunction, ParamKind } from '../../gl/table/spec.ts';
import {
  isFields,
  isImageSourceRef,
  isObjectRef,
  isOutputRef,
  isTypedArray,
  isUniformRef,
  type Value,
} from '../../gl/values.ts';
import type { Mentions } from './mentions.ts';

const bitOrder = ['DEPTH_BUFFER_BIT', 'STENCIL_BUFFER_BIT', 'COLOR_BUFFER_BIT'];

export const withBits = (mask: number): string => `${mask} (0b${(mask >>> 0).toString(2)})`;

/** Spector.js names 0 and 1 only as blend factors and as a draw's mode. */
export function enumText(value: number, group?: EnumGroup): string {
  return value > 1 || group === 'blendFactor' || group === 'primitive' ? enumName(value, group) : String(value);
}

export function commandText({ name, args, result, offsets }: Command, mentions: Mentions): string {
  const spec = functions.get(name);
  const params = spec ? paramsOf(spec, args.length) : {};
  const names = paramNames(params);
  const texts = args.map((value, index) => {
    const isStencilBits = name.startsWith('stencil') && ['ref', 'mask'].includes(names[index]);
    if (isStencilBits && typeof value === 'number') return withBits(value);
    return valueText(offsets?.[index] ?? value, params[names[index]], mentions);
  });
  if (spec?.op === 'draw' && texts.length > 1 && saysIndices(spec, names)) texts[1] += ' indices';
  const call = texts.length > 0 ? `${name}: ${texts.join(', ')}` : name;
  if (result === undefined || result === null || result === '') return call;
  if (spec?.op === 'getExtension') return `${call} -> true`;
  if (spec?.returns !== 'paramValue') return `${call} -> ${valueText(result, spec?.returns, mentions)}`;
  return `${call} -> ${isTypedArray(result) ? result.join() : valueText(result, undefined, mentions)}`;
}

/** After an index count, and oddly after the first vertex of a plain array draw. Programs parse this, so it stays. */
function saysIndices(spec: GlFunction, names: readonly string[]): boolean {
  return names[1] === 'count' || (names[1] === 'first' && Object.keys(spec.params).length === 3);
}

function valueText(value: Value, kind: ParamKind | undefined, mentions: Mentions): string {
  if (typeof value === 'number') {
    if (kind === 'mask:clear')
      return maskNames(value, kind)
        .sort((a, b) => bitOrder.indexOf(a) - bitOrder.indexOf(b))
        .join(', ');
    if (kind?.startsWith('enum:')) return enumText(value, kind.slice('enum:'.length) as EnumGroup);
    const isEnum = kind === 'paramValue' && value > 0xff && !enumName(value).startsWith('0x');
    return isEnum ? enumName(value) : String(value);
  }
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value) || isTypedArray(value) || isOutputRef(value)) return `[..(${value.length})..]`;
  if (isObjectRef(value) || isUniformRef(value)) return mentions.displayText(value);
  if (isImageSourceRef(value)) return `[object ${value.imageSource}]`;
  if (!isFields(value)) return `[object ${value.opaque}]`;
  const { name, size, type } = value.fields;
  return typeof name === 'string' ? `name: ${name}, size: ${Number(size)}, type: ${Number(type)}` : '[object Object]';
}
