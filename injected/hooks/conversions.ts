/** Runs an argument's own `valueOf`, `toString` or iterator in the browser's place, so that it runs once and we see what it gave. */
import { paramNames, paramsOf } from '../../gl/table/index.ts';
import type { GlFunction, ParamKind } from '../../gl/table/spec.ts';

const numberKinds = /^(int|uint|long|float|paramValue|mask:.*|enum:.*)$/;
const listKinds = /^(floats|ints|uints|strings|enums:.*)$/;

function convert(value: object, kind: ParamKind): unknown {
  if (kind === 'string') return `${value}`;
  if (numberKinds.test(kind)) return +value;
  const isList = listKinds.test(kind) && !Array.isArray(value) && !ArrayBuffer.isView(value);
  return isList && Symbol.iterator in value ? [...(value as Iterable<unknown>)] : value;
}

/** Changes `args` in place. What it throws is the page's own doing, and the browser would have thrown it too. */
export function convertArguments(spec: GlFunction, native: { length: number }, args: unknown[]): void {
  if (args.length < native.length) return;
  const params = paramsOf(spec, args.length);
  const names = paramNames(params);
  // Browsers ignore the optional arguments in WebGL1, and must not be seen converting them.
  const count = Math.min(args.length, spec.optional ? native.length : names.length);
  for (let index = 0; index < count; index++) {
    const value = args[index];
    if (typeof value !== 'object' || value === null) continue;
    const kind = params[names[index]];
    if (kind !== 'location' && kind !== 'data' && kind !== undefined) args[index] = convert(value, kind);
  }
}
