/** The one table of WebGL functions. Recorder, replayer, formatter and analyses all read it. */
import { extensionRows } from './extensions.ts';
import type { GlFunction, Operation, Params } from './spec.ts';
import { webgl1 } from './webgl1.ts';
import { webgl2 } from './webgl2.ts';

function buildTable(): Map<string, GlFunction> {
  const table = new Map<string, GlFunction>();
  for (const [name, spec] of Object.entries(webgl1)) table.set(name, { ...spec, name, version: 1 });
  for (const [name, spec] of Object.entries(webgl2)) table.set(name, { ...spec, name, version: 2 });
  for (const [extension, rows] of Object.entries(extensionRows)) {
    for (const [name, spec] of Object.entries(rows)) {
      const extensions = [...(table.get(name)?.extensions ?? []), extension];
      table.set(name, { ...spec, name, version: 1, extensions });
    }
  }
  return table;
}

/** A Map, so that a name from an untrusted file can never reach `Object.prototype`. */
export const functions: ReadonlyMap<string, GlFunction> = buildTable();

const paintingOperations = new Set<Operation>(['draw', 'clear', 'clearBuffer', 'blit']);

/** Draws, clears and blits: the calls that have a picture. */
export function paints(spec: GlFunction | undefined): boolean {
  return spec !== undefined && paintingOperations.has(spec.op);
}

const namesOfParams = new WeakMap<Params, string[]>();

/** The signature that a call with this many arguments uses. */
export function paramsOf(spec: GlFunction, argumentCount: number): Params {
  const short = spec.shortParams;
  return short && paramNames(short).length === argumentCount ? short : spec.params;
}

export function paramNames(params: Params): readonly string[] {
  let names = namesOfParams.get(params);
  if (!names) namesOfParams.set(params, (names = Object.keys(params)));
  return names;
}
