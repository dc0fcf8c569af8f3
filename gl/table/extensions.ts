import { arrayRange, attachmentPoint, draw, elementRange, get, lifetime, set, setAll } from './rows.ts';
import type { FunctionSpec, Params, Rows } from './spec.ts';
import { webgl1 } from './webgl1.ts';
import { webgl2 } from './webgl2.ts';

/** The form of a blend function that addresses one draw buffer. */
function indexed(spec: FunctionSpec): FunctionSpec {
  return { ...spec, params: { buf: 'uint', ...spec.params } };
}

function other(params: Params): FunctionSpec {
  return { op: 'other', params };
}

const firsts = { firstsList: 'ints', firstsOffset: 'uint' } as const;
const counts = { countsList: 'ints', countsOffset: 'uint' } as const;
const elements = { ...counts, type: 'enum:indexType', offsetsList: 'ints', offsetsOffset: 'uint' } as const;
const instances = { instanceCountsList: 'ints', instanceCountsOffset: 'uint' } as const;
const baseVertices = { baseVerticesList: 'ints', baseVerticesOffset: 'uint' } as const;
const baseInstances = { baseInstancesList: 'uints', baseInstancesOffset: 'uint' } as const;
const drawcount = 'int';
const queryCounterEXT = other({ query: 'query', target: 'enum:queryTarget' });

/** The functions of every extension in the Khronos registry that has any, drafts included. */
export const extensionRows: Record<string, Rows> = {
  ANGLE_instanced_arrays: {
    drawArraysInstancedANGLE: webgl2.drawArraysInstanced,
    drawElementsInstancedANGLE: webgl2.drawElementsInstanced,
    vertexAttribDivisorANGLE: webgl2.vertexAttribDivisor,
  },
  EXT_clip_control: {
    clipControlEXT: set(
      { origin: 'enum:clipOrigin', depth: 'enum:clipDepth' },
      { CLIP_ORIGIN_EXT: 'origin', CLIP_DEPTH_MODE_EXT: 'depth' },
    ),
  },
  EXT_disjoint_timer_query: {
    ...lifetime('query', 'EXT'),
    beginQueryEXT: webgl2.beginQuery,
    endQueryEXT: webgl2.endQuery,
    getQueryEXT: webgl2.getQuery,
    getQueryObjectEXT: webgl2.getQueryParameter,
    queryCounterEXT,
  },
  EXT_disjoint_timer_query_webgl2: { queryCounterEXT },
  EXT_polygon_offset_clamp: {
    polygonOffsetClampEXT: set(
      { factor: 'float', units: 'float', clamp: 'float' },
      { POLYGON_OFFSET_FACTOR: 'factor', POLYGON_OFFSET_UNITS: 'units', POLYGON_OFFSET_CLAMP_EXT: 'clamp' },
    ),
  },
  OES_draw_buffers_indexed: {
    enableiOES: { op: 'enable', params: { cap: 'enum:capability', buf: 'uint' } },
    disableiOES: { op: 'disable', params: { cap: 'enum:capability', buf: 'uint' } },
    blendEquationiOES: indexed(webgl1.blendEquation),
    blendEquationSeparateiOES: indexed(webgl1.blendEquationSeparate),
    blendFunciOES: indexed(webgl1.blendFunc),
    blendFuncSeparateiOES: indexed(webgl1.blendFuncSeparate),
    colorMaskiOES: indexed(webgl1.colorMask),
  },
  OES_vertex_array_object: { ...lifetime('vertexArray', 'OES'), bindVertexArrayOES: webgl2.bindVertexArray },
  OVR_multiview2: {
    framebufferTextureMultiviewOVR: {
      op: 'attachTexture',
      params: { ...attachmentPoint, texture: 'texture', level: 'int', layer: 'int', numViews: 'int' },
      changes: 'targetFramebuffer',
    },
  },
  WEBGL_compressed_texture_astc: { getSupportedProfiles: get({}, 'strings') },
  WEBGL_debug_shaders: { getTranslatedShaderSource: get({ shader: 'shader' }, 'string') },
  WEBGL_draw_buffers: { drawBuffersWEBGL: webgl2.drawBuffers },
  WEBGL_draw_instanced_base_vertex_base_instance: {
    drawArraysInstancedBaseInstanceWEBGL: draw({ ...arrayRange, instanceCount: 'int', baseInstance: 'uint' }),
    drawElementsInstancedBaseVertexBaseInstanceWEBGL: draw({
      ...elementRange,
      instanceCount: 'int',
      baseVertex: 'int',
      baseInstance: 'uint',
    }),
  },
  WEBGL_lose_context: {
    loseContext: { op: 'loseContext', params: {} },
    restoreContext: { op: 'restoreContext', params: {} },
  },
  WEBGL_multi_draw: {
    multiDrawArraysWEBGL: draw({ ...firsts, ...counts, drawcount }),
    multiDrawArraysInstancedWEBGL: draw({ ...firsts, ...counts, ...instances, drawcount }),
    multiDrawElementsWEBGL: draw({ ...elements, drawcount }),
    multiDrawElementsInstancedWEBGL: draw({ ...elements, ...instances, drawcount }),
  },
  WEBGL_multi_draw_instanced_base_vertex_base_instance: {
    multiDrawArraysInstancedBaseInstanceWEBGL: draw({
      ...firsts,
      ...counts,
      ...instances,
      ...baseInstances,
      drawcount,
    }),
    multiDrawElementsInstancedBaseVertexBaseInstanceWEBGL: draw({
      ...elements,
      ...instances,
      ...baseVertices,
      ...baseInstances,
      drawcount,
    }),
  },
  WEBGL_polygon_mode: {
    polygonModeWEBGL: set({ face: 'enum:face', mode: 'enum:polygonMode' }, { POLYGON_MODE_WEBGL: 'mode' }),
  },
  WEBGL_provoking_vertex: {
    provokingVertexWEBGL: setAll('PROVOKING_VERTEX_WEBGL', { provokeMode: 'enum:provokingVertex' }),
  },
  WEBGL_shader_pixel_local_storage: {
    isCoherent: get({}, 'bool'),
    framebufferTexturePixelLocalStorageWEBGL: other({
      plane: 'int',
      backingTexture: 'texture',
      level: 'int',
      layer: 'int',
      usage: 'uint',
    }),
    framebufferPixelLocalClearValuefvWEBGL: {
      ...other({ plane: 'int', values: 'floats', srcOffset: 'long' }),
      optional: 1,
    },
    framebufferPixelLocalClearValueivWEBGL: {
      ...other({ plane: 'int', values: 'ints', srcOffset: 'long' }),
      optional: 1,
    },
    framebufferPixelLocalClearValueuivWEBGL: {
      ...other({ plane: 'int', values: 'uints', srcOffset: 'long' }),
      optional: 1,
    },
    beginPixelLocalStorageWEBGL: other({ loadops: 'enums:parameter' }),
    endPixelLocalStorageWEBGL: other({ storeops: 'enums:parameter' }),
    pixelLocalStorageBarrierWEBGL: other({}),
    getFramebufferPixelLocalStorageParameterWEBGL: get({ plane: 'int', pname: 'enum:parameter' }),
  },
};
