/** Pieces that rows of the table are made from. */
import type { ObjectKind } from '../values.ts';
import type { FunctionSpec, NumberType, ParamKind, Params, Rows } from './spec.ts';

export function set(params: Params, sets: FunctionSpec['sets']): FunctionSpec {
  return { op: 'set', params, sets };
}

/** A setter whose parameters together make up one slot. */
export function setAll(slot: string, params: Params): FunctionSpec {
  const names = Object.keys(params);
  return set(params, { [slot]: names.length === 1 ? names[0] : names });
}

export function get(params: Params, returns?: ParamKind): FunctionSpec {
  return { op: 'get', params, returns };
}

export function stalling(spec: FunctionSpec): FunctionSpec {
  return { ...spec, stalls: true };
}

export function draw(params: Params, optional?: number): FunctionSpec {
  return {
    op: 'draw',
    params: { mode: 'enum:primitive', ...params },
    optional,
    reads: ['drawInputs'],
    writes: ['drawFramebuffer', 'transformFeedback'],
  };
}

/** The create, delete and is functions of a kind of object. */
export function lifetime(kind: ObjectKind, suffix = ''): Rows {
  const name = kind[0].toUpperCase() + kind.slice(1) + suffix;
  return {
    [`create${name}`]: { op: 'create', params: {}, returns: kind },
    [`delete${name}`]: { op: 'delete', params: { [kind]: kind } },
    [`is${name}`]: get({ [kind]: kind }, 'bool'),
  };
}

const typeSuffix = { float: 'f', int: 'i', uint: 'ui' } as const;
/** WebGL1 ignores these two. */
const range = { srcOffset: 'long', srcLength: 'uint' } as const;

function components(count: number, kind: ParamKind): Params {
  return Object.fromEntries(['x', 'y', 'z', 'w'].slice(0, count).map((name) => [name, kind]));
}

export function uniforms(numberType: NumberType): Rows {
  const rows: Rows = {};
  for (const count of [1, 2, 3, 4]) {
    const shared = { op: 'uniform', changes: 'program', numberType, components: count } as const;
    const name = `uniform${count}${typeSuffix[numberType]}`;
    rows[name] = { ...shared, params: { location: 'location', ...components(count, numberType) } };
    rows[`${name}v`] = { ...shared, params: { location: 'location', data: `${numberType}s`, ...range }, optional: 2 };
  }
  return rows;
}

export function uniformMatrix(columns: number, rows: number): FunctionSpec {
  return {
    op: 'uniform',
    params: { location: 'location', transpose: 'bool', data: 'floats', ...range },
    optional: 2,
    changes: 'program',
    numberType: 'float',
    components: columns * rows,
    columns,
  };
}

export function attribValues(prefix: string, count: number, numberType: NumberType): Rows {
  const shared = { op: 'attribValue', numberType, components: count } as const;
  const name = `${prefix}${count}${typeSuffix[numberType]}`;
  return {
    [name]: { ...shared, params: { index: 'uint', ...components(count, numberType) } },
    [`${name}v`]: { ...shared, params: { index: 'uint', values: `${numberType}s` } },
  };
}

export const rectangle = { x: 'int', y: 'int', width: 'int', height: 'int' } as const;
export const size2D = { width: 'int', height: 'int' } as const;
export const size3D = { ...size2D, depth: 'int' } as const;
export const textureLevel = { target: 'enum:textureTarget', level: 'int' } as const;
export const offset2D = { xoffset: 'int', yoffset: 'int' } as const;
export const offset3D = { ...offset2D, zoffset: 'int' } as const;
export const pixelType = { format: 'enum:pixelFormat', type: 'enum:dataType' } as const;
export const pixelSource = { ...pixelType, pixels: 'data', srcOffset: 'long' } as const;
/** With an unpack buffer bound, `data` is the byte count and `srcOffset` the offset into that buffer. */
export const compressedSource = { data: 'data', ...range } as const;
export const upload = { reads: ['unpackBuffer'], writes: ['targetTexture'] } as const;
export const copyToTexture = { reads: ['readFramebuffer'], writes: ['targetTexture'] } as const;
export const attachmentPoint = { target: 'enum:framebufferTarget', attachment: 'enum:attachment' } as const;
export const colorMask = { red: 'bool', green: 'bool', blue: 'bool', alpha: 'bool' } as const;
export const arrayRange = { first: 'int', count: 'int' } as const;
export const elementRange = { count: 'int', type: 'enum:indexType', offset: 'long' } as const;
