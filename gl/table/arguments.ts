/** Arguments by parameter name, converted as the browser converts them. */
import { paramNames, paramsOf } from './index.ts';
import type { GlFunction, ParamKind } from './spec.ts';

/** The arguments of one call. Works alike on a page's live values and on recorded ones. */
export class CallArguments<T = unknown> {
  readonly spec: GlFunction;
  readonly values: readonly T[];
  readonly #names: readonly string[];
  readonly #version: 1 | 2;

  constructor(spec: GlFunction, values: readonly T[], version: 1 | 2) {
    this.spec = spec;
    this.values = values;
    this.#names = paramNames(paramsOf(spec, values.length));
    this.#version = version;
  }

  /** The argument's place, or -1 if the call has none by that name. WebGL1 has no optional arguments. */
  indexOf(name: string): number {
    const index = this.#names.indexOf(name);
    const isShort = this.#names.length === this.values.length && this.#names !== paramNames(this.spec.params);
    const ignored = this.#version === 1 && !isShort ? (this.spec.optional ?? 0) : 0;
    return index < Math.min(this.values.length, this.#names.length - ignored) ? index : -1;
  }

  has(name: string): boolean {
    return this.indexOf(name) >= 0;
  }

  /** The argument as it was given. */
  raw(name: string): T | undefined {
    return this.values[this.indexOf(name)];
  }

  /** The argument as the number that WebGL sees; booleans are 0 or 1. */
  number(name: string, absent = 0): number {
    const index = this.indexOf(name);
    if (index < 0) return absent;
    return toNumber(this.values[index], paramsOf(this.spec, this.values.length)[name]);
  }
}

/** WebIDL's conversion, except that an object's own `valueOf` is not run: the page would see that. */
export function toNumber(value: unknown, kind: ParamKind): number {
  if (kind === 'bool') return value ? 1 : 0;
  const single = typeof value === 'object' && value !== null ? onlyElement(value) : value;
  const number = ['symbol', 'bigint', 'function'].includes(typeof single) ? NaN : Number(single);
  if (kind === 'float') return Math.fround(number);
  if (kind === 'int') return number | 0;
  if (kind === 'paramValue') return number;
  if (kind === 'long' || kind === 'data' || kind === 'output') return Number.isFinite(number) ? Math.trunc(number) : 0;
  return number >>> 0;
}

/** A list of one number converts to that number, and an empty one to 0. */
function onlyElement(value: object): unknown {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return NaN;
  const list = value as ArrayLike<unknown>;
  if (list.length === 0) return 0;
  return list.length === 1 && typeof list[0] !== 'object' ? list[0] : NaN;
}
