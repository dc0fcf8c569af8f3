/** The values of uniforms, from a program's slots or from the bytes of a uniform buffer. */
import { glslTypes, type GlslType } from '../gl/data-types.ts';
import { readBytes, type BufferBytes, type UnknownRange } from '../gl/state/buffer-bytes.ts';
import type { BlockInput } from '../gl/state/draw-inputs.ts';
import { numbersOf } from '../gl/state/lookup.ts';
import type { Link, State, Uniform } from '../gl/state/types.ts';
import { elementCount, uniformsOf } from '../gl/state/uniforms.ts';
import type { BlockDetails, UniformDetails } from './frame-types.ts';

function described(
  { name, type, size, layout }: Uniform,
  { glsl, columns, rows }: GlslType,
  value?: number[],
): UniformDetails {
  return { name, type, glsl, size, columns, rows, value, offset: layout?.offset };
}

export function uniformValues(state: State, program: number, link: Link): UniformDetails[] {
  return [...uniformsOf(link).bySlot.values()].map(({ uniform, type, slot }) =>
    described(uniform, type, numbersOf(state.getOf(program, slot))),
  );
}

/** Undefined where any of its bytes lie outside the range or are not known. */
function decode(
  uniform: Uniform,
  { base, columns, rows }: GlslType,
  view: DataView,
  unknown: UnknownRange[],
): number[] | undefined {
  const { offset, arrayStride, matrixStride, rowMajor } = uniform.layout!;
  const [columnStride, rowStride] = columns > 1 && rowMajor ? [4, matrixStride] : [matrixStride, 4];
  const numbers: number[] = [];
  for (let element = 0; element < elementCount(uniform); element++) {
    for (let index = 0; index < columns * rows; index++) {
      const place =
        offset + element * arrayStride + Math.floor(index / rows) * columnStride + (index % rows) * rowStride;
      if (place < 0 || place + 4 > view.byteLength) return undefined;
      if (unknown.length > 0 && unknown.some(({ start, end }) => start < place + 4 && place < end)) return undefined;
      if (base === 'float') numbers.push(view.getFloat32(place, true));
      else if (base === 'int') numbers.push(view.getInt32(place, true));
      else numbers.push(base === 'uint' ? view.getUint32(place, true) : Number(view.getUint32(place, true) !== 0));
    }
  }
  return numbers;
}

function whyUnknown(state: State, block: BlockInput, { unknown: [range] }: BufferBytes): string {
  if (block.buffer === undefined) return `No buffer is bound to binding point ${block.binding}.`;
  const buffer = state.nameOf(block.buffer);
  if (!range) return `The block needs ${block.dataSize} bytes but gets ${block.size} of ${buffer}.`;
  if (range.cause === 'missing') return `The capture does not hold the contents of ${buffer}.`;
  return `The GPU wrote these bytes of ${buffer} at command ${range.command}, so they are not in the capture.`;
}

/** No device allows a larger block. */
const mostBlockBytes = 1 << 24;

export function blockValues(
  state: State,
  link: Link,
  block: BlockInput,
  given?: ReadonlyMap<string, number[]>,
): BlockDetails {
  const latest = block.buffer === undefined ? undefined : state.object(block.buffer)?.bytes;
  const contents = readBytes(latest, block.offset, Math.min(block.size, block.dataSize, mostBlockBytes));
  const view = new DataView(contents.bytes.buffer, contents.bytes.byteOffset, contents.bytes.length);
  const members = link.uniforms
    .flatMap((uniform) => {
      const type = uniform.layout?.block === block.index && glslTypes.get(uniform.type);
      return type
        ? described(uniform, type, given?.get(uniform.name) ?? decode(uniform, type, view, contents.unknown))
        : [];
    })
    .sort((a, b) => a.offset! - b.offset!);
  return {
    ...block,
    members,
    unknown: members.some(({ value }) => !value) ? whyUnknown(state, block, contents) : undefined,
  };
}
