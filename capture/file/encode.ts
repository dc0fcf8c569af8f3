import { isTypedArray, typedArrayName, type TypedArray } from '../../gl/values.ts';
import { checkLimit } from '../error.ts';

export interface PendingContent {
  array: TypedArray;
  /** Set where the array is an image: its width, and the elements in a texel. */
  shape?: { width: number; channels: number };
}

/** Shader sources and the like come many times over, so strings this long are stored once. */
const sharedStringLength = 256;

/**
 * Writes values as JSON, with tags for what JSON lacks. It builds the text itself, since JSON.stringify would run
 * whatever `toJSON` the page has put on the prototypes.
 */
export class Encoder {
  readonly strings = new Map<string, number>();
  readonly contents: PendingContent[] = [];
  contentBytes = 0;
  readonly #keys = new Map<string, string>();

  encode(value: unknown, depth = 0): string {
    switch (typeof value) {
      case 'number':
        if (Object.is(value, -0)) return '{"$":"-0"}';
        return Number.isFinite(value) ? `${value}` : `{"$":"${value}"}`;
      case 'boolean':
        return `${value}`;
      case 'string':
        return value.length < sharedStringLength ? JSON.stringify(value) : this.#sharedString(value);
      case 'object':
        if (value === null) return 'null';
        if (isTypedArray(value)) return this.#content({ array: value });
        checkLimit('jsonNesting', depth + 1);
        return Array.isArray(value)
          ? this.#list(value, depth + 1)
          : this.#record(value as Record<string, unknown>, depth + 1);
      default:
        return '{"$":"undefined"}';
    }
  }

  #sharedString(text: string): string {
    if (!this.strings.has(text)) this.strings.set(text, this.strings.size);
    return `{"$":"string","index":${this.strings.get(text)}}`;
  }

  #content(content: PendingContent): string {
    this.contentBytes += content.array.byteLength;
    return `{"$":"${typedArrayName(content.array)}","index":${this.contents.push(content) - 1}}`;
  }

  #list(list: unknown[], depth: number): string {
    let text = '[';
    for (let index = 0; index < list.length; index++) text += (index ? ',' : '') + this.encode(list[index], depth);
    return `${text}]`;
  }

  #record(record: Record<string, unknown>, depth: number): string {
    let text = '';
    for (const key of Object.keys(record)) {
      const value = record[key];
      const encoded = isTypedArray(value)
        ? this.#content({ array: value, shape: shapeOf(record) })
        : this.encode(value, depth);
      text += (text ? ',' : '') + this.#key(key) + encoded;
    }
    return `{${text}}`;
  }

  #key(key: string): string {
    let text = this.#keys.get(key);
    if (!text) this.#keys.set(key, (text = `${JSON.stringify(key[0] === '$' ? `$${key}` : key)}:`));
    return text;
  }
}

/** Texels say how many channels they have; Pixels have four. */
function shapeOf({ width, channels = 4 }: Record<string, unknown>): PendingContent['shape'] {
  const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) > 0;
  return isCount(width) && isCount(channels) ? { width, channels } : undefined;
}
