/** Draws that read past the end of a vertex buffer. Browsers may raise an error or quietly read zeros. */
import { GL } from '../../gl/constants.ts';
import { readBytes } from '../../gl/state/buffer-bytes.ts';
import { attributeInputs, geometryOf, type DrawRange } from '../../gl/state/draw-inputs.ts';
import { boundBuffer, bufferSize, currentProgram, linkOf } from '../../gl/state/lookup.ts';
import type { BufferWrite, State } from '../../gl/state/types.ts';
import { vertexBytes } from '../../gl/state/vertex-types.ts';
import type { Finding, Subject } from './report.ts';

const knownHighest = new WeakMap<BufferWrite, Map<string, number>>();

/** -1 where there is none, or the indices are not known. */
function highestIndex(state: State, type: number, { start, count }: DrawRange): number {
  const [buffer, size] = [boundBuffer(state, GL.ELEMENT_ARRAY_BUFFER), vertexBytes(type)];
  const latest = buffer === undefined ? undefined : state.object(buffer)?.bytes;
  if (!latest || size === 0 || start < 0 || start + count * size > bufferSize(state, buffer!)) return -1;
  let known = knownHighest.get(latest);
  if (!known) knownHighest.set(latest, (known = new Map()));
  const key = `${type} ${start} ${count}`;
  let highest = known.get(key);
  if (highest !== undefined) return highest;

  const { bytes, unknown } = readBytes(latest, start, count * size);
  const { buffer: aligned } = bytes.slice();
  const indices = size === 1 ? bytes : size === 2 ? new Uint16Array(aligned) : new Uint32Array(aligned);
  const restart = state.context.version === 2 ? 256 ** size - 1 : -1;
  highest = -1;
  if (unknown.length === 0) for (const index of indices) if (index > highest && index !== restart) highest = index;
  known.set(key, highest);
  return highest;
}

export function* rangeFaults({ call, state }: Subject): Iterable<Finding> {
  const link = call.spec.op === 'draw' ? linkOf(state, currentProgram(state)) : undefined;
  if (!link) return;
  const { indexType, ranges } = geometryOf(call);
  const drawn = ranges.filter(({ count, instances }) => count > 0 && instances > 0);
  const lastVertex = (range: DrawRange): number =>
    indexType === undefined ? range.start + range.count - 1 : highestIndex(state, indexType, range) + range.baseVertex;
  const highestOf = (last: (range: DrawRange) => number): number =>
    drawn.reduce((most, range) => Math.max(most, last(range)), -1);
  const vertex = highestOf(lastVertex);

  for (const { name, enabled, buffer, divisor, offset, byteStride, dataType, size } of attributeInputs(state, link)) {
    if (!enabled || buffer === undefined) continue;
    const last =
      divisor > 0
        ? highestOf(({ instances, baseInstance }) => Math.ceil(instances / divisor) - 1 + baseInstance)
        : vertex;
    const bytes = bufferSize(state, buffer);
    const held = Math.max(0, Math.floor((bytes - offset - vertexBytes(dataType, size)) / byteStride) + 1);
    if (last < held) continue;
    const isIndex = indexType !== undefined && divisor === 0;
    const [what, suspect] =
      divisor > 0 ? ['instance', 'instance count'] : isIndex ? ['index', 'indices'] : ['vertex', 'vertex count'];
    yield {
      rule: isIndex ? 'index-out-of-range' : 'attribute-out-of-range',
      severity: 'error',
      object: buffer,
      text: `reads the attribute "${name}" out of range: it needs ${what} ${last}, but ${state.nameOf(buffer)} (${bytes} bytes) holds only ${held} at offset ${offset} and stride ${byteStride}. Check the ${suspect}, the layout and the buffer's size.`,
    };
  }
}
