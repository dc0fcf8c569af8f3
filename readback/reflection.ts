/** Asks a linked program for its attributes, uniforms, blocks and varyings, and for the values of its uniforms. */
import type { ActiveUniform, ActiveVariable, ProgramLink } from '../capture/model.ts';
import { GL } from '../gl/constants.ts';
import type { Device } from './device.ts';

export type Reflection = Omit<ProgramLink, 'shaders'>;

function listOf<T>(count: unknown, item: (index: number) => T): T[] {
  return Array.from({ length: Number(count) }, (_, index) => item(index));
}

function variable(info: WebGLActiveInfo | null): ActiveVariable {
  return { name: info?.name ?? '', type: info?.type ?? 0, size: info?.size ?? 0 };
}

export function reflect({ gl, version }: Device, program: WebGLProgram): Reflection {
  const ask = (pname: number): unknown => gl.getProgramParameter(program, pname);
  const linked = ask(GL.LINK_STATUS) === true;
  const infoLog = gl.getProgramInfoLog(program) ?? '';
  const reflection: Reflection = {
    linked,
    infoLog,
    attributes: [],
    uniforms: [],
    blocks: [],
    varyings: [],
    bufferMode: GL.INTERLEAVED_ATTRIBS,
  };
  if (!linked) return reflection;

  reflection.attributes = listOf(ask(GL.ACTIVE_ATTRIBUTES), (index) => {
    const attribute = variable(gl.getActiveAttrib(program, index));
    return {
      ...attribute,
      location: attribute.name.startsWith('gl_') ? -1 : gl.getAttribLocation(program, attribute.name),
    };
  });
  reflection.uniforms = listOf(ask(GL.ACTIVE_UNIFORMS), (index) => variable(gl.getActiveUniform(program, index)));
  if (version === 1) return reflection;

  reflection.blocks = listOf(ask(GL.ACTIVE_UNIFORM_BLOCKS), (index) => ({
    name: gl.getActiveUniformBlockName(program, index) ?? '',
    size: gl.getActiveUniformBlockParameter(program, index, GL.UNIFORM_BLOCK_DATA_SIZE) as number,
  }));
  reflection.varyings = listOf(ask(GL.TRANSFORM_FEEDBACK_VARYINGS), (index) =>
    variable(gl.getTransformFeedbackVarying(program, index)),
  );
  if (reflection.varyings.length > 0) reflection.bufferMode = ask(GL.TRANSFORM_FEEDBACK_BUFFER_MODE) as number;
  if (reflection.blocks.length > 0) addLayouts(gl, program, reflection.uniforms);
  return reflection;
}

function addLayouts(gl: WebGL2RenderingContext, program: WebGLProgram, uniforms: ActiveUniform[]): void {
  const column = <T = number>(pname: number): T[] => gl.getActiveUniforms(program, [...uniforms.keys()], pname) as T[];
  const [blocks, offsets] = [column(GL.UNIFORM_BLOCK_INDEX), column(GL.UNIFORM_OFFSET)];
  const [arrayStrides, matrixStrides] = [column(GL.UNIFORM_ARRAY_STRIDE), column(GL.UNIFORM_MATRIX_STRIDE)];
  const rowMajor = column<boolean>(GL.UNIFORM_IS_ROW_MAJOR);
  uniforms.forEach((uniform, index) => {
    if (blocks[index] < 0) return;
    uniform.layout = {
      block: blocks[index],
      offset: offsets[index],
      arrayStride: arrayStrides[index],
      matrixStride: matrixStrides[index],
      rowMajor: rowMajor[index],
    };
  });
}

/** The names by which the elements of an active uniform are located. */
export function elementNames({ name, size }: ActiveVariable): string[] {
  return name.endsWith('[0]') ? listOf(size, (index) => `${name.slice(0, -3)}[${index}]`) : [name];
}

export function numbersOf(value: unknown): number[] {
  return typeof value === 'object' && value !== null ? Array.from(value as ArrayLike<number>, Number) : [Number(value)];
}

/** The numbers of all of a uniform's elements. */
export function* readUniform({ gl }: Device, program: WebGLProgram, uniform: ActiveUniform): Generator<void, number[]> {
  const numbers: number[] = [];
  for (const [index, name] of elementNames(uniform).entries()) {
    const location = gl.getUniformLocation(program, name);
    if (location) numbers.push(...numbersOf(gl.getUniform(program, location)));
    if (index % 32 === 31) yield;
  }
  return numbers;
}
