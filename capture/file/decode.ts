import { typedArrays, type TypedArray, type TypedArrayName } from '../../gl/values.ts';
import { checkLimit, damaged, quoted } from '../error.ts';

const constants = new Map<unknown, unknown>([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['-0', -0],
]);

/** Roughly what an engine spends on a parsed value. */
export const parsedCost = { value: 8, container: 56 } as const;

/** Turns parsed JSON back into the values that the Encoder was given. It works in place. */
export class Decoder {
  readonly #strings: readonly string[];
  readonly #contents: readonly ArrayBuffer[];
  #parsedBytes = 0;

  constructor(strings: readonly string[], contents: readonly ArrayBuffer[]) {
    this.#strings = strings;
    this.#contents = contents;
  }

  decode(value: unknown, depth = 0): unknown {
    this.#parsedBytes += parsedCost.value + (typeof value === 'string' ? value.length : 0);
    if (typeof value !== 'object' || value === null) return value;
    checkLimit('parsedBytes', (this.#parsedBytes += parsedCost.container));
    const record = value as Record<string, unknown>;
    if (record.$ !== undefined) return this.#tagged(record.$, record.index);
    checkLimit('jsonNesting', depth + 1);
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) value[index] = this.decode(value[index], depth + 1);
      return value;
    }
    let escaped = false;
    for (const key of Object.keys(record)) {
      // Safe for "__proto__" too: JSON.parse made it an own property, so this does not reach the setter.
      record[key] = this.decode(record[key], depth + 1);
      escaped ||= key[0] === '$';
    }
    if (!escaped) return record;
    return Object.fromEntries(Object.entries(record).map(([key, item]) => [key.replace(/^\$/, ''), item]));
  }

  #tagged(tag: unknown, index: unknown): unknown {
    if (constants.has(tag)) return constants.get(tag);
    if (typeof tag !== 'string') throw damaged('a value has a tag that is not text');
    if (tag === 'string') return itemOf(this.#strings, index, 'string');
    if (!Object.hasOwn(typedArrays, tag)) throw damaged(`a value has the unknown tag ${quoted(tag)}`);
    const Type: { new (buffer: ArrayBuffer): TypedArray; BYTES_PER_ELEMENT: number } =
      typedArrays[tag as TypedArrayName];
    const buffer = itemOf(this.#contents, index, 'content');
    if (buffer.byteLength % Type.BYTES_PER_ELEMENT !== 0) throw damaged(`content ${index} is not a whole ${tag}`);
    return new Type(buffer);
  }
}

function itemOf<T>(table: readonly T[], index: unknown, noun: string): T {
  const item = typeof index === 'number' ? table[index] : undefined;
  if (item === undefined) throw damaged(`a value refers to a ${noun} that is not in the file`);
  return item;
}
