// Which earlier bytes a capture holds: all that the frame may depend on, and none that it replaces unread.
import { describe, expect, test } from 'vitest';
import {
  bindCoveringTriangle,
  buildProgram,
  drawTriangle,
  expectExact,
  newContext,
  record,
  showGradient,
  startRecording,
  useFragment,
  variedBytes,
} from '../support/record.ts';

const half = new Float32Array([-1, -1, 1, -1, -1, 1]);
const buffersOf = (capture) => capture.objects.filter(({ kind }) => kind === 'buffer');

describe.each([1, 2] as const)('WebGL%i', (version) => {
  test.each([
    ['bufferData', false, (gl) => gl.bufferData(gl.ARRAY_BUFFER, half, gl.STREAM_DRAW)],
    ['bufferSubData over all of it', false, (gl) => gl.bufferSubData(gl.ARRAY_BUFFER, 0, half)],
    ['bufferSubData over a part', true, (gl) => gl.bufferSubData(gl.ARRAY_BUFFER, 0, half.subarray(0, 4))],
    ['a refused bufferData', true, (gl) => (gl.bufferData(gl.ARRAY_BUFFER, half, gl.RGBA), gl.getError())],
    ['a refused bufferSubData', true, (gl) => (gl.bufferSubData(gl.ARRAY_BUFFER, 4, half), gl.getError())],
    [
      'a draw and then bufferData',
      true,
      (gl) => (drawTriangle(gl), gl.bufferData(gl.ARRAY_BUFFER, half, gl.STREAM_DRAW)),
    ],
  ])('a buffer that meets %s first: earlier bytes kept is %s', (_, isKept, write) => {
    const gl = newContext(version);
    bindCoveringTriangle(gl);
    useFragment(gl, showGradient);
    const capture = record(gl, () => (write(gl), drawTriangle(gl)));
    expect(buffersOf(capture).map(({ data }) => data !== undefined)).toEqual([isKept]);
    expectExact(gl, capture);
  });

  test('the last attribute that a device has is recorded', () => {
    const gl = newContext(version);
    const last = gl.getParameter(gl.MAX_VERTEX_ATTRIBS) - 1;
    const vertex = `attribute vec2 position; attribute vec2 shade; varying vec2 uv;
      void main() { uv = shade; gl_Position = vec4(position, 0.0, 1.0); }`;
    const fragment = `precision highp float; varying vec2 uv; ${showGradient}`;
    gl.useProgram(buildProgram(gl, vertex, fragment, (program) => gl.bindAttribLocation(program, last, 'shade')));
    bindCoveringTriangle(gl);
    gl.vertexAttribPointer(last, 2, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(last);
    expectExact(
      gl,
      record(gl, () => drawTriangle(gl)),
    );
  });
});

test('a buffer that is copied from and then replaced keeps its earlier bytes', () => {
  const gl = newContext(2);
  gl.bindBuffer(gl.COPY_READ_BUFFER, bindCoveringTriangle(gl));
  bindCoveringTriangle(gl);
  gl.bufferData(gl.ARRAY_BUFFER, half.byteLength, gl.STREAM_COPY);
  useFragment(gl, showGradient);
  const capture = record(gl, () => {
    gl.copyBufferSubData(gl.COPY_READ_BUFFER, gl.ARRAY_BUFFER, 0, 0, half.byteLength);
    gl.bufferData(gl.COPY_READ_BUFFER, half, gl.STREAM_DRAW);
    drawTriangle(gl);
  });
  expectExact(gl, capture);
});

test('hundreds of buffers of every size each keep their own bytes, whatever becomes of them afterwards', () => {
  const gl = newContext(2);
  const made = Array.from({ length: 600 }, (_, index) => {
    const target = index % 3 ? gl.ARRAY_BUFFER : gl.ELEMENT_ARRAY_BUFFER;
    const [buffer, bytes] = [gl.createBuffer(), variedBytes(index % 97 ? 1 + index : 70_000, index)];
    gl.bindBuffer(target, buffer);
    gl.bufferData(target, bytes, gl.STATIC_DRAW);
    return { target, buffer, bytes };
  });
  const recording = startRecording(gl, 'none');
  for (const { target, buffer } of made) gl.bindBuffer(target, buffer);
  const recorded = recording.stop();
  made.forEach(({ target, buffer }, index) => {
    gl.bindBuffer(target, buffer);
    if (index % 5 === 0) gl.bufferData(target, new Uint8Array(8), gl.STATIC_DRAW);
    if (index % 7 === 0) gl.deleteBuffer(buffer);
  });
  const { objects, gaps } = recorded.finishNow();
  const held = new Map(objects.map(({ data }, id) => [recorded.liveObject(id), data]));
  expect(made.findIndex(({ buffer, bytes }) => held.get(buffer)?.join() !== bytes.join())).toBe(-1);
  expect({ gaps, error: gl.getError() }).toEqual({ gaps: [], error: 0 });
});
