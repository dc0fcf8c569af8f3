/** The GLSL types that attributes, uniforms and varyings have. */
import { GL, type ConstantName } from './constants.ts';

export interface GlslType {
  /** As a shader spells it. */
  glsl: string;
  base: 'float' | 'int' | 'uint' | 'bool';
  /** 1 for all but matrices. */
  columns: number;
  rows: number;
  sampler?: { target: number; returns: 'float' | 'int' | 'uint'; shadow: boolean };
}

const types = new Map<number, GlslType>();
const add = (name: string, type: GlslType): void => void types.set(GL[name as ConstantName], type);

const bases = [
  ['FLOAT', 'float', ''],
  ['INT', 'int', 'i'],
  ['UNSIGNED_INT', 'uint', 'u'],
  ['BOOL', 'bool', 'b'],
] as const;
const samplerShapes = [
  ['2D', '2D', GL.TEXTURE_2D],
  ['3D', '3D', GL.TEXTURE_3D],
  ['CUBE', 'Cube', GL.TEXTURE_CUBE_MAP],
  ['2D_ARRAY', '2DArray', GL.TEXTURE_2D_ARRAY],
] as const;

for (const [name, base, prefix] of bases) {
  add(name, { glsl: base, base, columns: 1, rows: 1 });
  for (const rows of [2, 3, 4]) add(`${name}_VEC${rows}`, { glsl: `${prefix}vec${rows}`, base, columns: 1, rows });
  if (base === 'bool') continue;
  for (const [shape, spelling, target] of samplerShapes) {
    const sampler = (glsl: string, shadow: boolean): GlslType => ({
      glsl,
      base: 'int',
      columns: 1,
      rows: 1,
      sampler: { target, returns: base, shadow },
    });
    add(`${base === 'float' ? '' : `${name}_`}SAMPLER_${shape}`, sampler(`${prefix}sampler${spelling}`, false));
    if (base === 'float' && shape !== '3D') add(`SAMPLER_${shape}_SHADOW`, sampler(`sampler${spelling}Shadow`, true));
  }
}
for (const columns of [2, 3, 4]) {
  for (const rows of [2, 3, 4]) {
    const shape = columns === rows ? `${columns}` : `${columns}x${rows}`;
    add(`FLOAT_MAT${shape}`, { glsl: `mat${shape}`, base: 'float', columns, rows });
  }
}

export const glslTypes: ReadonlyMap<number, GlslType> = types;
