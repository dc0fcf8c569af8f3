/** Gives a uniform, or a member of a block, another value for one draw. */
import { GL } from '../../gl/constants.ts';
import { glslTypes, type GlslType } from '../../gl/data-types.ts';
import { readBytes } from '../../gl/state/buffer-bytes.ts';
import { blockInputs } from '../../gl/state/draw-inputs.ts';
import { numbersOf } from '../../gl/state/lookup.ts';
import { uniformSlot } from '../../gl/state/slots.ts';
import type { Uniform } from '../../gl/state/types.ts';
import { elementCount } from '../../gl/state/uniforms.ts';
import type { SlotCall } from '../../readback/slots.ts';
import { listSetterOf } from '../../readback/uniforms.ts';
import type { Draw } from '../probe/draw.ts';
import { Inapplicable, type Draft } from './draft.ts';

/** `value` holds whole elements, from the one that the name gives. */
export function editUniform(draft: Draft, draw: Draw, name: string, value: number[]): void {
  const [, base = name, index = '0'] = /^(.*)\[(\d+)\]$/.exec(name) ?? [];
  const uniform = draw.link.uniforms.find((each) => uniformSlot(each.name) === uniformSlot(`${base}[0]`));
  const type = uniform && glslTypes.get(uniform.type);
  if (!uniform || !type || Number(index) >= uniform.size)
    throw new Inapplicable(`The program of draw ${draw.command} uses no uniform "${name}".`);
  const components = type.columns * type.rows;
  const most = (elementCount(uniform) - Number(index)) * components;
  if (value.length === 0 || value.length > most || value.length % components !== 0) {
    const count = most > components ? `${components} for each element, up to ${most}` : components;
    throw new Inapplicable(
      `"${name}" is a ${type.glsl}, so the count of its numbers must be ${count}, not ${value.length}.`,
    );
  }
  const numbers = type.base === 'bool' ? value.map((each) => Number(each !== 0)) : value;
  if (uniform.layout) return editMember(draft, draw, uniform, type, Number(index) * components, numbers);

  const setter = listSetterOf(type)?.name ?? '';
  const call = (uniformName: string, data: number[]): SlotCall[] => [
    {
      name: setter,
      args: [{ program: draw.program, uniform: uniformName }, ...(type.columns > 1 ? [false] : []), data],
    },
  ];
  const old = numbersOf(draw.state.getOf(draw.program, uniformSlot(uniform.name)));
  draft.surround(draw.command, call(name, numbers), call(uniform.name, old));
}

function editMember(
  draft: Draft,
  draw: Draw,
  uniform: Uniform,
  { base, columns, rows }: GlslType,
  first: number,
  numbers: number[],
): void {
  const { state, program, link, command } = draw;
  const { block, offset, arrayStride, matrixStride, rowMajor } = uniform.layout as NonNullable<Uniform['layout']>;
  const { buffer, offset: start, size, name } = blockInputs(state, program, link)[block];
  const [columnStride, rowStride] = columns > 1 && rowMajor ? [4, matrixStride] : [matrixStride, 4];
  const places = numbers.map((_, index) => {
    const column = Math.floor((first + index) / rows);
    return (
      offset +
      Math.floor(column / columns) * arrayStride +
      (column % columns) * columnStride +
      ((first + index) % rows) * rowStride
    );
  });
  const [from, to] = [places[0], places[places.length - 1] + 4];
  if (buffer === undefined || to > size)
    throw new Inapplicable(`At draw ${command}, the block "${name}" has no buffer that holds "${uniform.name}".`);
  const old = readBytes(state.object(buffer)?.bytes, start + from, to - from);
  if (old.unknown.some(({ cause }) => cause === 'gpu'))
    throw new Inapplicable(`"${uniform.name}" cannot be changed at draw ${command}, because the GPU wrote its buffer.`);

  const edited = new DataView(old.bytes.slice().buffer);
  places.forEach((place, index) =>
    edited[base === 'float' ? 'setFloat32' : 'setUint32'](place - from, numbers[index], true),
  );
  const write = (bytes: Uint8Array): SlotCall[] => [
    { name: 'bindBuffer', args: [GL.COPY_WRITE_BUFFER, { object: buffer }] },
    { name: 'bufferSubData', args: [GL.COPY_WRITE_BUFFER, start + from, bytes] },
    { name: 'bindBuffer', args: [GL.COPY_WRITE_BUFFER, state.get('COPY_WRITE_BUFFER_BINDING')] },
  ];
  draft.surround(command, write(new Uint8Array(edited.buffer)), write(old.bytes));
}
