/** Commands as text. */
import type { Capture } from '../capture/model.ts';
import type { EnumGroup } from '../gl/enum-groups.ts';
import { enumName, groupOfSlot, maskNames } from '../gl/enum-names.ts';
import { functions, paramNames, paramsOf } from '../gl/table/index.ts';
import type { GlFunction, ParamKind } from '../gl/table/spec.ts';
import { isObjectRef, isUniformRef, type Value } from '../gl/values.ts';
import { formatBits, formatData, formatValue } from './format-value.ts';

export { formatBytes, formatNumber, formatSlot, formatValue } from './format-value.ts';

export interface DescribedValue {
  /** The parameter's name, or `result`. */
  name: string;
  text: string;
  /** The object to link to. For a uniform location, its program. */
  object?: number;
}

export interface DescribedCommand {
  name: string;
  args: DescribedValue[];
  result?: DescribedValue;
  /** `bindTexture(target: TEXTURE_2D, texture: albedo)`, and ` → result` where there is one. */
  text: string;
}

export function describeCommand(capture: Capture, id: number): DescribedCommand {
  const command = capture.commands[id];
  const spec = functions.get(command.name);
  const params = spec ? paramsOf(spec, command.args.length) : {};
  const names = paramNames(params);
  const pname = command.args[names.indexOf('pname')];

  const describe = (name: string, kind: ParamKind | undefined, value: Value): DescribedValue => {
    const text = formatParameter(capture, name, kind, value, pname);
    if (isObjectRef(value)) return { name, text, object: value.object };
    return isUniformRef(value) ? { name, text, object: value.program } : { name, text };
  };
  const args = command.args.map((value, index) =>
    describe(names[index] ?? `argument ${index}`, params[names[index]], command.offsets?.[index] ?? value),
  );
  const text = `${command.name}(${args.map((arg) => `${arg.name}: ${arg.text}`).join(', ')})`;
  if (command.result === undefined) return { name: command.name, args, text };
  const result = describe('result', spec?.returns, command.result);
  return { name: command.name, args, result, text: `${text} → ${result.text}` };
}

/** What GL receives. */
const asFloat = (value: Value): Value => (typeof value === 'number' ? Math.fround(value) : value);

function formatParameter(
  capture: Capture,
  name: string,
  kind: ParamKind | undefined,
  value: Value,
  pname: Value,
): string {
  if (kind === 'data') return formatData(capture, value);
  if (kind === 'paramValue' && typeof pname === 'number')
    return formatValue(capture, value, groupOfSlot(enumName(pname)));
  if (kind?.startsWith('enum')) return formatValue(capture, value, kind.slice(kind.indexOf(':') + 1) as EnumGroup);
  if (kind === 'floats' && Array.isArray(value)) return formatValue(capture, value.map(asFloat));
  if (typeof value !== 'number') return formatValue(capture, value);
  if (kind === 'float') return formatValue(capture, asFloat(value));
  if (kind === 'mask:clear' || kind === 'mask:sync') return maskNames(value, kind).join(' | ') || '0';
  return name === 'mask' ? formatBits(value) : formatValue(capture, value);
}

const mdn = 'https://developer.mozilla.org/docs/Web/API';

/** The page that documents a function; undefined for a name that is not in the table. */
export function referenceUrl(name: string): string | undefined {
  const spec = functions.get(name);
  if (!spec) return undefined;
  if (spec.extensions) return `https://registry.khronos.org/webgl/extensions/${spec.extensions[0]}/`;
  return `${mdn}/${spec.version === 1 ? 'WebGLRenderingContext' : 'WebGL2RenderingContext'}/${pageName(spec)}`;
}

/** MDN has one page for each family of functions that differ only in the type and count of their values. */
function pageName({ op, name, columns }: GlFunction): string {
  if (op === 'uniform') return columns ? 'uniformMatrix' : 'uniform';
  if (op === 'attribValue') return name.replace(/\d.*/, '');
  return op === 'texParameter' || op === 'samplerParameter' || op === 'clearBuffer' ? op : name;
}
