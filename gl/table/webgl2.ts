import {
  arrayRange,
  attachmentPoint,
  attribValues,
  compressedSource,
  copyToTexture,
  draw,
  elementRange,
  get,
  lifetime,
  offset3D,
  pixelSource,
  rectangle,
  size2D,
  size3D,
  stalling,
  textureLevel,
  uniformMatrix,
  uniforms,
  upload,
} from './rows.ts';
import type { FunctionSpec, NumberType, Rows } from './spec.ts';

const pname = 'enum:parameter';
const internalformat = 'enum:internalFormat';
const bufferTarget = 'enum:bufferTarget';
const storage = { target: 'enum:textureTarget', levels: 'int', internalformat } as const;
const invalidated = { target: 'enum:framebufferTarget', attachments: 'enums:attachment' } as const;
const clearedBuffer = { buffer: 'enum:clearBuffer', drawbuffer: 'int' } as const;
const block = { program: 'program', uniformBlockIndex: 'uint' } as const;
const samplerParameter = {
  op: 'samplerParameter',
  params: { sampler: 'sampler', pname, param: 'paramValue' },
  changes: 'argument',
} as const;

function clearBuffer(numberType: NumberType): FunctionSpec {
  const params = { ...clearedBuffer, values: `${numberType}s`, srcOffset: 'long' } as const;
  return { op: 'clearBuffer', params, optional: 1, numberType, writes: ['drawFramebuffer'] };
}

export const webgl2: Rows = {
  bindBufferBase: { op: 'bindBufferIndexed', params: { target: bufferTarget, index: 'uint', buffer: 'buffer' } },
  bindBufferRange: {
    op: 'bindBufferIndexed',
    params: { target: bufferTarget, index: 'uint', buffer: 'buffer', offset: 'long', size: 'long' },
  },
  copyBufferSubData: {
    op: 'copyBuffer',
    params: { readTarget: bufferTarget, target: bufferTarget, readOffset: 'long', writeOffset: 'long', size: 'long' },
    reads: ['sourceBuffer'],
    writes: ['targetBuffer'],
  },
  getBufferSubData: stalling({
    op: 'readBufferData',
    params: { target: bufferTarget, offset: 'long', dstBuffer: 'output', dstOffset: 'long', length: 'uint' },
    optional: 2,
    reads: ['targetBuffer'],
  }),

  ...lifetime('vertexArray'),
  bindVertexArray: { op: 'bindVertexArray', params: { vertexArray: 'vertexArray' } },
  vertexAttribDivisor: { op: 'attribDivisor', params: { index: 'uint', divisor: 'uint' }, changes: 'vertexArray' },
  vertexAttribIPointer: {
    op: 'attribPointer',
    params: { index: 'uint', size: 'int', type: 'enum:dataType', stride: 'int', offset: 'long' },
    changes: 'vertexArray',
    numberType: 'int',
  },
  ...attribValues('vertexAttribI', 4, 'int'),
  ...attribValues('vertexAttribI', 4, 'uint'),

  texStorage2D: { op: 'texStorage', params: { ...storage, ...size2D }, writes: ['targetTexture'] },
  texStorage3D: { op: 'texStorage', params: { ...storage, ...size3D }, writes: ['targetTexture'] },
  texImage3D: {
    op: 'texImage',
    params: { ...textureLevel, internalformat, ...size3D, border: 'int', ...pixelSource },
    optional: 1,
    ...upload,
  },
  texSubImage3D: {
    op: 'texSubImage',
    params: { ...textureLevel, ...offset3D, ...size3D, ...pixelSource },
    optional: 1,
    ...upload,
  },
  compressedTexImage3D: {
    op: 'compressedTexImage',
    params: { ...textureLevel, internalformat, ...size3D, border: 'int', ...compressedSource },
    optional: 2,
    ...upload,
  },
  compressedTexSubImage3D: {
    op: 'compressedTexSubImage',
    params: { ...textureLevel, ...offset3D, ...size3D, format: internalformat, ...compressedSource },
    optional: 2,
    ...upload,
  },
  copyTexSubImage3D: {
    op: 'copyTexSubImage',
    params: { ...textureLevel, ...offset3D, ...rectangle },
    ...copyToTexture,
  },

  ...lifetime('sampler'),
  bindSampler: { op: 'bindSampler', params: { unit: 'uint', sampler: 'sampler' } },
  samplerParameterf: { ...samplerParameter, numberType: 'float' },
  samplerParameteri: { ...samplerParameter, numberType: 'int' },

  renderbufferStorageMultisample: {
    op: 'renderbufferStorage',
    params: { target: 'enum:renderbufferTarget', samples: 'int', internalformat, ...size2D },
    writes: ['targetRenderbuffer'],
  },
  framebufferTextureLayer: {
    op: 'attachTexture',
    params: { ...attachmentPoint, texture: 'texture', level: 'int', layer: 'int' },
    changes: 'targetFramebuffer',
  },
  drawBuffers: { op: 'drawBuffers', params: { buffers: 'enums:colorBuffer' }, changes: 'drawFramebuffer' },
  readBuffer: { op: 'readBuffer', params: { src: 'enum:colorBuffer' }, changes: 'readFramebuffer' },
  invalidateFramebuffer: { op: 'invalidate', params: invalidated, writes: ['targetFramebuffer'] },
  invalidateSubFramebuffer: {
    op: 'invalidate',
    params: { ...invalidated, ...rectangle },
    writes: ['targetFramebuffer'],
  },
  blitFramebuffer: {
    op: 'blit',
    params: {
      ...{ srcX0: 'int', srcY0: 'int', srcX1: 'int', srcY1: 'int' },
      ...{ dstX0: 'int', dstY0: 'int', dstX1: 'int', dstY1: 'int' },
      mask: 'mask:clear',
      filter: 'enum:filter',
    },
    reads: ['readFramebuffer'],
    writes: ['drawFramebuffer'],
  },
  clearBufferfv: clearBuffer('float'),
  clearBufferiv: clearBuffer('int'),
  clearBufferuiv: clearBuffer('uint'),
  clearBufferfi: {
    op: 'clearBuffer',
    params: { ...clearedBuffer, depth: 'float', stencil: 'int' },
    writes: ['drawFramebuffer'],
  },

  ...uniforms('uint'),
  uniformMatrix2x3fv: uniformMatrix(2, 3),
  uniformMatrix2x4fv: uniformMatrix(2, 4),
  uniformMatrix3x2fv: uniformMatrix(3, 2),
  uniformMatrix3x4fv: uniformMatrix(3, 4),
  uniformMatrix4x2fv: uniformMatrix(4, 2),
  uniformMatrix4x3fv: uniformMatrix(4, 3),
  uniformBlockBinding: {
    op: 'uniformBlockBinding',
    params: { ...block, uniformBlockBinding: 'uint' },
    changes: 'argument',
  },

  drawArraysInstanced: draw({ ...arrayRange, instanceCount: 'int' }),
  drawElementsInstanced: draw({ ...elementRange, instanceCount: 'int' }),
  drawRangeElements: draw({ start: 'uint', end: 'uint', ...elementRange }),

  ...lifetime('transformFeedback'),
  bindTransformFeedback: {
    op: 'bindTransformFeedback',
    params: { target: 'enum:feedbackTarget', transformFeedback: 'transformFeedback' },
  },
  transformFeedbackVaryings: {
    op: 'feedbackVaryings',
    params: { program: 'program', varyings: 'strings', bufferMode: 'enum:bufferMode' },
    changes: 'argument',
  },
  beginTransformFeedback: {
    op: 'beginFeedback',
    params: { primitiveMode: 'enum:primitive' },
    changes: 'transformFeedback',
  },
  endTransformFeedback: { op: 'endFeedback', params: {}, changes: 'transformFeedback' },
  pauseTransformFeedback: { op: 'pauseFeedback', params: {}, changes: 'transformFeedback' },
  resumeTransformFeedback: { op: 'resumeFeedback', params: {}, changes: 'transformFeedback' },

  ...lifetime('query'),
  beginQuery: { op: 'beginQuery', params: { target: 'enum:queryTarget', query: 'query' } },
  endQuery: { op: 'endQuery', params: { target: 'enum:queryTarget' } },
  fenceSync: { op: 'create', params: { condition: 'enum:syncCondition', flags: 'uint' }, returns: 'sync' },
  deleteSync: { op: 'delete', params: { sync: 'sync' } },
  isSync: get({ sync: 'sync' }, 'bool'),
  clientWaitSync: get({ sync: 'sync', flags: 'mask:sync', timeout: 'long' }, 'enum:syncStatus'),
  waitSync: get({ sync: 'sync', flags: 'mask:sync', timeout: 'long' }),

  getActiveUniformBlockName: get(block, 'string'),
  getActiveUniformBlockParameter: get({ ...block, pname }, 'paramValue'),
  getActiveUniforms: get({ program: 'program', uniformIndices: 'uints', pname }),
  getFragDataLocation: get({ program: 'program', name: 'string' }, 'int'),
  getIndexedParameter: get({ pname, index: 'uint' }, 'paramValue'),
  getInternalformatParameter: get({ target: 'enum:renderbufferTarget', internalformat, pname }),
  getQuery: get({ target: 'enum:queryTarget', pname }),
  getQueryParameter: get({ query: 'query', pname }, 'paramValue'),
  getSamplerParameter: stalling(get({ sampler: 'sampler', pname }, 'paramValue')),
  getSyncParameter: get({ sync: 'sync', pname }, 'paramValue'),
  getTransformFeedbackVarying: get({ program: 'program', index: 'uint' }),
  getUniformBlockIndex: get({ program: 'program', uniformBlockName: 'string' }, 'uint'),
  getUniformIndices: get({ program: 'program', uniformNames: 'strings' }, 'uints'),
};
