/** Spector.js's groups of context state. */
import type { ConstantName } from '../../gl/constants.ts';
import type { Operation } from '../../gl/table/spec.ts';

export interface Group {
  slots: readonly string[];
  /** The calls that carry the group. Every group is in the initial and the end state. */
  carriedBy: readonly Operation[];
}

const group = (carriedBy: Operation[], ...slots: (ConstantName | 'FRAGMENT_SHADER_DERIVATIVE_HINT_OES')[]): Group => ({
  slots,
  carriedBy,
});

export const groups: Readonly<Record<string, Group>> = {
  AlignmentState: group(
    ['texImage', 'texSubImage', 'readPixels'],
    'PACK_ALIGNMENT',
    'UNPACK_ALIGNMENT',
    'UNPACK_COLORSPACE_CONVERSION_WEBGL',
    'UNPACK_FLIP_Y_WEBGL',
    'UNPACK_PREMULTIPLY_ALPHA_WEBGL',
    'PACK_ROW_LENGTH',
    'PACK_SKIP_PIXELS',
    'PACK_SKIP_ROWS',
    'UNPACK_IMAGE_HEIGHT',
    'UNPACK_SKIP_PIXELS',
    'UNPACK_SKIP_ROWS',
    'UNPACK_SKIP_IMAGES',
  ),
  BlendState: group(
    ['draw'],
    'BLEND',
    'BLEND_COLOR',
    'BLEND_DST_ALPHA',
    'BLEND_DST_RGB',
    'BLEND_EQUATION_ALPHA',
    'BLEND_EQUATION_RGB',
    'BLEND_SRC_ALPHA',
    'BLEND_SRC_RGB',
  ),
  ClearState: group(['clear'], 'COLOR_CLEAR_VALUE', 'DEPTH_CLEAR_VALUE', 'STENCIL_CLEAR_VALUE'),
  ColorState: group(['draw'], 'COLOR_WRITEMASK'),
  CoverageState: group(
    ['draw'],
    'SAMPLE_COVERAGE_VALUE',
    'SAMPLE_COVERAGE_INVERT',
    'SAMPLE_COVERAGE',
    'SAMPLE_ALPHA_TO_COVERAGE',
  ),
  CullState: group(['draw'], 'CULL_FACE', 'CULL_FACE_MODE'),
  DepthState: group(['draw'], 'DEPTH_TEST', 'DEPTH_FUNC', 'DEPTH_RANGE', 'DEPTH_WRITEMASK'),
  DrawState: group(
    ['draw'],
    'DITHER',
    'VIEWPORT',
    'FRONT_FACE',
    'FRAGMENT_SHADER_DERIVATIVE_HINT_OES',
    'RASTERIZER_DISCARD',
    'FRAGMENT_SHADER_DERIVATIVE_HINT',
  ),
  MipmapHintState: group(['generateMipmap'], 'GENERATE_MIPMAP_HINT'),
  PolygonOffsetState: group(['draw'], 'POLYGON_OFFSET_FILL', 'POLYGON_OFFSET_FACTOR', 'POLYGON_OFFSET_UNITS'),
  ScissorState: group(['draw', 'clear'], 'SCISSOR_TEST', 'SCISSOR_BOX'),
  StencilState: group(
    ['draw'],
    'STENCIL_TEST',
    'STENCIL_BACK_FAIL',
    'STENCIL_BACK_FUNC',
    'STENCIL_BACK_PASS_DEPTH_FAIL',
    'STENCIL_BACK_PASS_DEPTH_PASS',
    'STENCIL_BACK_REF',
    'STENCIL_BACK_VALUE_MASK',
    'STENCIL_BACK_WRITEMASK',
    'STENCIL_FAIL',
    'STENCIL_FUNC',
    'STENCIL_PASS_DEPTH_FAIL',
    'STENCIL_PASS_DEPTH_PASS',
    'STENCIL_REF',
    'STENCIL_VALUE_MASK',
    'STENCIL_WRITEMASK',
    'STENCIL_BITS',
  ),
};

/** Spector.js's keys for a sampled texture's parameters. With a sampler object bound, `wrapS` is `samplerWrapS` too. */
export const textureKeys = {
  magFilter: 'TEXTURE_MAG_FILTER',
  minFilter: 'TEXTURE_MIN_FILTER',
  wrapS: 'TEXTURE_WRAP_S',
  wrapT: 'TEXTURE_WRAP_T',
  anisotropy: 'TEXTURE_MAX_ANISOTROPY_EXT',
  baseLevel: 'TEXTURE_BASE_LEVEL',
  immutableLevels: 'TEXTURE_IMMUTABLE_LEVELS',
  maxLevel: 'TEXTURE_MAX_LEVEL',
  maxLod: 'TEXTURE_MAX_LOD',
  minLod: 'TEXTURE_MIN_LOD',
  compareFunc: 'TEXTURE_COMPARE_FUNC',
  compareMode: 'TEXTURE_COMPARE_MODE',
  wrapR: 'TEXTURE_WRAP_R',
} as const satisfies Record<string, ConstantName>;

export const samplerKey = (key: string): string => `sampler${key[0].toUpperCase()}${key.slice(1)}`;
