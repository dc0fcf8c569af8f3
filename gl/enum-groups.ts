/**
 * The kinds of enum parameter. Most GL values have one name, so a group lists its members only where a value has
 * several names (0 is POINTS, ZERO, NONE and NO_ERROR) or where the state model checks calls against it.
 */
import type { ConstantName } from './constants.ts';

export const enumGroups = {
  attachment: [],
  blendEquation: ['FUNC_ADD', 'FUNC_SUBTRACT', 'FUNC_REVERSE_SUBTRACT', 'MIN', 'MAX'],
  blendFactor: ['ZERO', 'ONE'],
  bufferMode: ['INTERLEAVED_ATTRIBS', 'SEPARATE_ATTRIBS'],
  bufferTarget: [],
  capability: [],
  clearBuffer: ['COLOR', 'DEPTH', 'STENCIL', 'DEPTH_STENCIL'],
  clipDepth: ['NEGATIVE_ONE_TO_ONE_EXT', 'ZERO_TO_ONE_EXT'],
  clipOrigin: ['LOWER_LEFT_EXT', 'UPPER_LEFT_EXT'],
  colorBuffer: ['NONE', 'BACK'],
  compare: ['NEVER', 'LESS', 'EQUAL', 'LEQUAL', 'GREATER', 'NOTEQUAL', 'GEQUAL', 'ALWAYS'],
  dataType: [],
  error: ['NO_ERROR'],
  face: ['FRONT', 'BACK', 'FRONT_AND_BACK'],
  feedbackTarget: ['TRANSFORM_FEEDBACK'],
  filter: ['NEAREST', 'LINEAR'],
  framebufferStatus: [],
  framebufferTarget: ['FRAMEBUFFER', 'DRAW_FRAMEBUFFER', 'READ_FRAMEBUFFER'],
  hintMode: ['DONT_CARE', 'FASTEST', 'NICEST'],
  hintTarget: ['GENERATE_MIPMAP_HINT', 'FRAGMENT_SHADER_DERIVATIVE_HINT'],
  indexType: ['UNSIGNED_BYTE', 'UNSIGNED_SHORT', 'UNSIGNED_INT'],
  internalFormat: [],
  parameter: [],
  pixelFormat: [],
  polygonMode: ['LINE_WEBGL', 'FILL_WEBGL'],
  precision: [],
  primitive: ['POINTS', 'LINES', 'LINE_LOOP', 'LINE_STRIP', 'TRIANGLES', 'TRIANGLE_STRIP', 'TRIANGLE_FAN'],
  provokingVertex: ['FIRST_VERTEX_CONVENTION_WEBGL', 'LAST_VERTEX_CONVENTION_WEBGL'],
  queryTarget: [],
  renderbufferTarget: ['RENDERBUFFER'],
  shaderType: ['VERTEX_SHADER', 'FRAGMENT_SHADER'],
  stencilOp: ['ZERO', 'KEEP', 'REPLACE', 'INCR', 'INCR_WRAP', 'DECR', 'DECR_WRAP', 'INVERT'],
  syncCondition: ['SYNC_GPU_COMMANDS_COMPLETE'],
  syncStatus: [],
  textureTarget: [],
  textureUnit: [],
  usage: [],
  winding: ['CW', 'CCW'],
} as const satisfies Record<string, readonly ConstantName[]>;

export type EnumGroup = keyof typeof enumGroups;
