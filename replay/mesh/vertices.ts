/** The vertices that a draw reads, and the primitives that it makes of them. */
import { GL } from '../../gl/constants.ts';
import type { BufferBytes } from '../../gl/state/buffer-bytes.ts';
import type { DrawRange, Geometry } from '../../gl/state/draw-inputs.ts';
import { boundBuffer } from '../../gl/state/lookup.ts';
import type { State } from '../../gl/state/types.ts';
import { vertexBytes } from '../../gl/state/vertex-types.ts';
import type { Mesh } from './types.ts';

/** Bytes as the draw meets them, cut to the buffer's size. */
export type ByteSource = (buffer: number, offset: number, length: number) => BufferBytes;

/** More than this would take gigabytes to decode. */
export const mostRows = 2 ** 22;

export function viewOf({ bytes }: BufferBytes): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function isKnown({ unknown }: BufferBytes, start: number, length: number): boolean {
  return unknown.length === 0 || !unknown.some((range) => range.start < start + length && start < range.end);
}

export function verticesOf(state: State, { indexType }: Geometry, range: DrawRange, source: ByteSource): Float64Array {
  const vertices = new Float64Array(Math.max(0, Math.min(range.count, mostRows)));
  if (indexType === undefined) return vertices.map((_, row) => range.start + row);
  vertices.fill(-1);
  const [buffer, size] = [boundBuffer(state, GL.ELEMENT_ARRAY_BUFFER), vertexBytes(indexType)];
  if (buffer === undefined || size === 0 || range.start < 0) return vertices;
  const contents = source(buffer, range.start, vertices.length * size);
  const view = viewOf(contents);
  const restart = state.context.version === 2 ? 256 ** size - 1 : -1;
  for (let row = 0, at = 0; at + size <= view.byteLength; row++, at += size) {
    const index = size === 1 ? view.getUint8(at) : size === 2 ? view.getUint16(at, true) : view.getUint32(at, true);
    if (index !== restart && isKnown(contents, at, size)) vertices[row] = index + range.baseVertex;
  }
  return vertices;
}

export function cornersOf(mode: number): Mesh['corners'] {
  return mode === GL.POINTS ? 1 : mode < GL.TRIANGLES ? 2 : 3;
}

/** The rows of each primitive in turn. A strip's triangles all wind as its first does. */
export function primitivesOf(mode: number, vertices: Float64Array): Uint32Array {
  const corners = cornersOf(mode);
  const isList = mode === GL.POINTS || mode === GL.LINES || mode === GL.TRIANGLES;
  const rows = new Uint32Array(vertices.length * (isList ? 1 : corners));
  let [length, first] = [0, 0];
  const add = (a: number, b: number, c = 0): void => {
    rows[length++] = a;
    if (corners > 1) rows[length++] = b;
    if (corners > 2) rows[length++] = c;
  };
  for (let row = 0; row <= vertices.length; row++) {
    const count = row - first + 1;
    if (row === vertices.length || vertices[row] < 0) {
      if (mode === GL.LINE_LOOP && count > 2) add(row - 1, first);
      first = row + 1;
    } else if (count < corners || (isList && count % corners !== 0)) continue;
    else if (mode === GL.TRIANGLE_FAN) add(first, row - 1, row);
    else if (mode === GL.TRIANGLE_STRIP && count % 2 === 0) add(row - 1, row - 2, row);
    else add(row - corners + 1, row - corners + 2, row);
  }
  return rows.slice(0, length);
}
