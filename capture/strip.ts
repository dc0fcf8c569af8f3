/** Copies of a capture that are safer to share. The original is left as it is. */
import { functions, paramNames, paramsOf } from '../gl/table/index.ts';
import { isTypedArray, typedArrayName } from '../gl/values.ts';
import type { Capture, Command } from './model.ts';

function omit<T extends object>(record: T, key: keyof T): T {
  if (!(key in record)) return record;
  const copy = { ...record };
  delete copy[key];
  return copy;
}

/** Leaves out what textures and buffers hold. Commands, state, shaders and the recorded pictures of the frame stay. */
export function withoutContents(capture: Capture): Capture {
  return {
    ...capture,
    objects: capture.objects.map((object) => ({
      ...omit(object, 'data'),
      ...(object.images && { images: object.images.map((image) => omit(image, 'contents')) }),
    })),
    commands: capture.commands.map(withoutData),
    events: capture.events.map((event) => (event.kind === 'drawingBuffer' ? omit(event, 'contents') : event)),
    noReplay: capture.noReplay ?? 'This capture was saved without its textures and geometry, so it cannot be replayed.',
  };
}

function withoutData(command: Command): Command {
  const spec = functions.get(command.name);
  const kept = omit(command, 'uploaded');
  if (!spec || !command.args.some(isTypedArray)) return kept;
  const params = paramsOf(spec, command.args.length);
  const args = command.args.map((value, index) => {
    if (!isTypedArray(value) || params[paramNames(params)[index]] !== 'data') return value;
    // bufferData takes a size in place of data, which keeps the buffer's size known.
    return spec.op === 'bufferData' ? value.byteLength : { opaque: `${typedArrayName(value)}(${value.length})` };
  });
  return { ...kept, args: spec.op === 'bufferData' ? args.slice(0, 3) : args };
}

// Known schemes only: `default://comment` in a shader is no address. A match stops short of a comment's end.
const address =
  /(?:\b(?:blob:)?(?:https?|wss?|ftp|file|webpack(?:-internal)?|app|capacitor|[a-z]{1,16}-extension):\/\/|\bblob:null\/|\bdata:[a-z]{1,16}\/)(?:(?!\*\/)[^\s"'<>)\]])*/gi;
const addressKeys = new Set(['url', 'href', 'uri']);

/** Leaves out the page's address and title, and every address in stacks, names, metadata, logs and shaders. */
export function withoutUrls(capture: Capture): Capture {
  // A page without a title goes by its address.
  return scrub({ ...capture, about: { ...capture.about, title: '' } }, '') as Capture;
}

/** Gives back the very same value where nothing in it changes, so that a copy costs little memory. */
function scrub(value: unknown, key: string): unknown {
  if (typeof value === 'string') return addressKeys.has(key) ? '' : value.replace(address, '(address removed)');
  if (typeof value !== 'object' || value === null || isTypedArray(value)) return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => scrub(item, ''));
    return items.every((item, index) => Object.is(item, value[index])) ? value : items;
  }
  const before = Object.entries(value);
  const after = before.map(([name, item]) => [scrub(name, ''), scrub(item, name)]);
  const same = after.every(([name, item], index) => name === before[index][0] && Object.is(item, before[index][1]));
  return same ? value : Object.fromEntries(after);
}
