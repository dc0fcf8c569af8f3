/** Brings the replayer's context to the state before command 0, the first time and every time after. */
import { objectName } from '../analysis/names.ts';
import type { DrawingBuffer, Contents, GlObject } from '../capture/model.ts';
import { messageOf } from '../capture/wording.ts';
import { GL } from '../gl/constants.ts';
import { isAttachment } from '../gl/state/framebuffers.ts';
import { samplerSlots, textureSlots } from '../gl/state/slots.ts';
import { functions } from '../gl/table/index.ts';
import { DefaultObject, isObjectRef, type ObjectKind } from '../gl/values.ts';
import { queryTargets } from '../readback/bindings.ts';
import { borrow } from '../readback/borrow.ts';
import type { Device } from '../readback/device.ts';
import { drawingBufferSurface } from '../readback/surface.ts';
import { clear, plainUnpacking } from '../readback/write.ts';
import { restoreContextState } from './context-state.ts';
import { shapeDrawingBuffer } from './context.ts';
import { fillImage, restoreRenderbuffer, restoreTexture } from './images.ts';
import { restoreFramebuffer, restoreIndexedBuffers, restoreParameters, restoreVertexArray } from './object-state.ts';
import { linkAsRecorded, linkFailure, restoreLinkInputs, restoreShader, restoreUniforms } from './programs.ts';
import type { Stage } from './stage.ts';

/** These are costly to rebuild, so they are kept unless the commands spoil them. */
const keptKinds: ObjectKind[] = ['buffer', 'texture', 'program'];
const firstPageObject = Object.keys(DefaultObject).length;

export function setUp(stage: Stage): void {
  const { device, capture, live } = stage;
  if (live.length > 0) tearDown(stage);
  const earlier = [...capture.objects.keys()].filter(
    (id) => id >= firstPageObject && capture.objects[id].createdBy === undefined,
  );
  const made = earlier.filter((id) => !live[id]);
  for (const id of made)
    live[id] = stage.create(capture.objects[id].kind, Number(capture.objects[id].state.SHADER_TYPE));
  live[0] = undefined;

  const each = (
    ids: number[],
    kind: ObjectKind,
    restore: (id: number, record: GlObject, object: object) => void,
  ): void => {
    for (const id of ids) {
      const object = live[id];
      if (object && capture.objects[id].kind === kind)
        guarded(stage, id, () => restore(id, capture.objects[id], object));
    }
  };
  // Links come first, so that the driver can work on them while the contents go up.
  const linksInFrame = capture.commands.some(({ name }) => functions.get(name)?.op === 'linkProgram');
  each(made, 'shader', (_, record, shader) => restoreShader(device, shader, record, linksInFrame));
  each(made, 'program', (id, { link }, program) => {
    stage.setLink(id, link);
    if (link) linkAsRecorded(device, program, link);
  });
  borrow(device, (loan) => {
    plainUnpacking(loan);
    each(made, 'buffer', (_, record, buffer) => restoreBuffer(stage, record, buffer));
    each(made, 'texture', (id) => restoreTexture(stage, id));
    each(made, 'renderbuffer', (id) => restoreRenderbuffer(stage, id));
  });
  guarded(stage, DefaultObject.framebuffer, () => {
    resetDrawingBuffer(
      stage,
      capture.context.drawingBuffer,
      capture.objects[DefaultObject.framebuffer].images?.[0]?.contents,
    );
  });

  each(made, 'program', (id, { link }, program) => {
    const failure = link && linkFailure(device, program, link);
    if (failure !== undefined) stage.lacks.add(`This device cannot build ${objectName(capture, id)}: ${failure}`);
  });
  each(earlier, 'program', (id, record, program) => {
    restoreLinkInputs(stage, program, record);
    restoreUniforms(stage, id);
  });
  restoreObjectStates(stage, (kind, restore) => each(earlier, kind, restore));
  guarded(stage, undefined, () => {
    deleteThoseDeleted(stage, earlier);
    restoreContextState(stage, capture.initialState);
    resumeFeedback(stage);
  });
  for (const id of earlier)
    if (capture.objects[id].deleted && capture.objects[id].kind === 'program')
      stage.delete('program', live[id] as object);
  markPaintable(stage, earlier);
  device.takeErrors();
}

/** A file can hold any value in any slot. One object that makes no sense must not stop the rest. */
function guarded(stage: Stage, id: number | undefined, restore: () => void): void {
  try {
    restore();
  } catch (error) {
    const what = id === undefined ? "The context's state" : objectName(stage.capture, id);
    stage.lacks.add(`${what} could not be rebuilt: ${messageOf(error)}`);
  }
}

function restoreBuffer({ device: { gl } }: Stage, { target, data, state }: GlObject, buffer: WebGLBuffer): void {
  if (target === undefined) return;
  const binding = target === GL.ELEMENT_ARRAY_BUFFER ? target : GL.ARRAY_BUFFER;
  gl.bindBuffer(binding, buffer);
  if (data) gl.bufferData(binding, data, Number(state.BUFFER_USAGE ?? GL.STATIC_DRAW));
  else if (state.BUFFER_SIZE !== undefined)
    gl.bufferData(binding, Number(state.BUFFER_SIZE), Number(state.BUFFER_USAGE ?? GL.STATIC_DRAW));
}

function restoreObjectStates(
  stage: Stage,
  each: (kind: ObjectKind, restore: (id: number, record: GlObject, object: object) => void) => void,
): void {
  const { device, capture } = stage;
  const { gl } = device;
  each('texture', (_, { target, state }, texture) => {
    if (target === undefined) return;
    gl.bindTexture(target, texture);
    restoreParameters(device, textureSlots, state, (pname, value) => gl.texParameterf(target, pname, value));
  });
  each('sampler', (_, { state }, sampler) =>
    restoreParameters(device, samplerSlots, state, (pname, value) => gl.samplerParameterf(sampler, pname, value)),
  );
  guarded(stage, DefaultObject.vertexArray, () =>
    restoreVertexArray(stage, capture.objects[DefaultObject.vertexArray].state, false),
  );
  each('vertexArray', (_, { target, state }, vertexArray) => {
    if (target === undefined) return;
    gl.bindVertexArray(vertexArray);
    restoreVertexArray(stage, state, true);
  });
  guarded(stage, DefaultObject.framebuffer, () =>
    restoreFramebuffer(stage, capture.objects[DefaultObject.framebuffer].state, true),
  );
  each('framebuffer', (_, { target, state }, framebuffer) => {
    if (target === undefined) return;
    gl.bindFramebuffer(GL.FRAMEBUFFER, framebuffer);
    restoreFramebuffer(stage, state, false);
  });
  if (device.version === 2)
    restoreIndexedBuffers(stage, 'TRANSFORM_FEEDBACK_BUFFER', capture.objects[DefaultObject.transformFeedback].state);
  each('transformFeedback', (_, { target, state }, feedback) => {
    if (target === undefined) return;
    gl.bindTransformFeedback(GL.TRANSFORM_FEEDBACK, feedback);
    restoreIndexedBuffers(stage, 'TRANSFORM_FEEDBACK_BUFFER', state);
  });
  each('query', (_, { target }, query) => {
    if (target === undefined) return;
    gl.beginQuery(target, query);
    gl.endQuery(target);
  });
}

/** Deleting takes an object off whatever is bound, so containers of our own are bound meanwhile. A program waits until it is in use. */
function deleteThoseDeleted(stage: Stage, ids: number[]): void {
  const { device, capture, live } = stage;
  const deleted = ids.filter((id) => capture.objects[id].deleted && capture.objects[id].kind !== 'program');
  if (deleted.length === 0) return;
  borrow(device, (loan) => {
    device.gl.bindFramebuffer(GL.FRAMEBUFFER, null);
    loan.leaveFeedback();
    const spare = stage.create('vertexArray');
    if (spare) device.gl.bindVertexArray(spare);
    for (const id of deleted) if (live[id]) stage.delete(capture.objects[id].kind, live[id]);
    if (spare) stage.delete('vertexArray', spare);
  });
}

/** Starts the queries that were running. Like the commands' own, they matter only for errors. */
export function resumeQueries(stage: Stage): void {
  for (const [slot, value] of Object.entries(stage.capture.initialState)) {
    const target = /^CURRENT_QUERY\[(\d+)\]$/.exec(slot)?.[1];
    const query = target && stage.objectOf(value);
    if (query) guarded(stage, undefined, () => stage.device.gl.beginQuery(Number(target), query));
  }
}

function resumeFeedback(stage: Stage): void {
  const { gl } = stage.device;
  const { initialState, objects } = stage.capture;
  const bound = initialState.TRANSFORM_FEEDBACK_BINDING;
  const { state } = objects[isObjectRef(bound) ? bound.object : DefaultObject.transformFeedback];
  if (state.TRANSFORM_FEEDBACK_ACTIVE) gl.beginTransformFeedback(Number(state.TRANSFORM_FEEDBACK_MODE));
  if (state.TRANSFORM_FEEDBACK_PAUSED) gl.pauseTransformFeedback();
}

/** Draws write to whatever is attached or bound for feedback, and finding out which at each draw would slow replay. */
function markPaintable(stage: Stage, ids: number[]): void {
  for (const id of [DefaultObject.transformFeedback, ...ids]) {
    const { kind, state, deleted } = stage.capture.objects[id];
    const held = kind === 'framebuffer' || kind === 'transformFeedback' ? Object.values(state) : [];
    const objects = held.map((value) => stage.objectOf(isAttachment(value) ? value.fields.image : value));
    for (const object of [...objects, deleted && stage.live[id]]) if (object) stage.spoiled.add(object);
  }
}

export function resetDrawingBuffer(stage: Stage, shape: DrawingBuffer, contents?: Contents): void {
  const { device } = stage;
  shapeDrawingBuffer(device, shape);
  borrow(device, (loan) => {
    loan.bindFramebuffer(loan.drawTarget, null);
    if (device.has('drawBuffers')) {
      const before = loan.gl.getParameter(GL.DRAW_BUFFER0) as number;
      loan.gl.drawBuffers([GL.BACK]);
      loan.onRepay(() => loan.gl.drawBuffers([before]));
    }
    loan.reset(['COLOR_CLEAR_VALUE', 'DEPTH_CLEAR_VALUE', 'STENCIL_CLEAR_VALUE']);
    clear(loan, GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT);
    fillImage(stage, DefaultObject.framebuffer, drawingBufferSurface(device), contents);
  });
}

function tearDown(stage: Stage): void {
  const { device, capture, live } = stage;
  const { gl } = device;
  stopFeedback(stage);
  restoreContextState(stage, {});
  live.forEach((object, id) => {
    const { kind, createdBy } = capture.objects[id];
    if (!object || (keptKinds.includes(kind) && createdBy === undefined && !stage.spoiled.has(object))) return;
    stage.delete(kind, object);
    live[id] = undefined;
  });
  stage.spoiled.clear();
  // Feedback bindings would keep their buffers from being filled.
  if (device.version === 2) restoreIndexedBuffers(stage, 'TRANSFORM_FEEDBACK_BUFFER', {});
  gl.bindFramebuffer(GL.FRAMEBUFFER, null);
}

export function endQueries(device: Device): void {
  for (const target of queryTargets(device))
    if (device.gl.getQuery(target, GL.CURRENT_QUERY)) device.gl.endQuery(target);
}

function stopFeedback({ device, capture, live }: Stage): void {
  const { gl } = device;
  if (device.version === 1) return;
  const feedbacks = live.filter(
    (object, id) => capture.objects[id].kind === 'transformFeedback' && gl.isTransformFeedback(object ?? null),
  );
  for (const feedback of [gl.getParameter(GL.TRANSFORM_FEEDBACK_BINDING) as object | null, ...feedbacks, null]) {
    if (feedback !== gl.getParameter(GL.TRANSFORM_FEEDBACK_BINDING))
      gl.bindTransformFeedback(GL.TRANSFORM_FEEDBACK, feedback ?? null);
    if (gl.getParameter(GL.TRANSFORM_FEEDBACK_ACTIVE)) gl.endTransformFeedback();
  }
}
