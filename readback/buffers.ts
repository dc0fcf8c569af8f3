/** Bytes out of a buffer. WebGL2 only: WebGL1 has no way to read one. */
import { GL } from '../gl/constants.ts';
import { borrow } from './borrow.ts';
import type { Device } from './device.ts';

export interface BufferSource {
  buffer: WebGLBuffer;
  size: number;
  /** WebGL keeps index buffers apart from all others, copies included. */
  holdsIndices: boolean;
  /** Whether it may be bound for transform feedback, which forbids every other use. */
  takesFeedback: boolean;
}

const bytesPerStep = 2 ** 23;

export function readBufferRange(device: Device, source: BufferSource, offset: number, into: Uint8Array): void {
  if (into.length === 0) return;
  borrow(device, (loan) => {
    if (source.takesFeedback) loan.leaveFeedback();
    loan.bindBuffer(GL.COPY_READ_BUFFER, source.buffer);
    loan.gl.getBufferSubData(GL.COPY_READ_BUFFER, offset, into);
  });
}

export function* readBuffer(device: Device, source: BufferSource): Generator<void, Uint8Array> {
  const bytes = new Uint8Array(source.size);
  for (let offset = 0; offset < bytes.length; offset += bytesPerStep) {
    if (offset > 0) yield;
    readBufferRange(device, source, offset, bytes.subarray(offset, offset + bytesPerStep));
  }
  return bytes;
}

/** A copy made on the GPU, without waiting. */
export function cloneBuffer(device: Device, source: BufferSource): BufferSource {
  return borrow(device, (loan) => {
    const { gl } = loan;
    const buffer = gl.createBuffer();
    if (source.takesFeedback) loan.leaveFeedback();
    if (source.holdsIndices) {
      // Not on the page's vertex array, whose index buffer could not be bound again if it has been deleted.
      const vertexArray = gl.createVertexArray();
      loan.onRepay(() => gl.deleteVertexArray(vertexArray));
      loan.bindVertexArray(vertexArray);
      gl.bindBuffer(GL.ELEMENT_ARRAY_BUFFER, buffer);
    }
    loan.bindBuffer(GL.COPY_READ_BUFFER, source.buffer);
    loan.bindBuffer(GL.COPY_WRITE_BUFFER, buffer);
    gl.bufferData(GL.COPY_WRITE_BUFFER, source.size, GL.STREAM_COPY);
    gl.copyBufferSubData(GL.COPY_READ_BUFFER, GL.COPY_WRITE_BUFFER, 0, 0, source.size);
    return { ...source, buffer, takesFeedback: false };
  });
}
