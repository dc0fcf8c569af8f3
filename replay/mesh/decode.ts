/** A draw's indices and attributes, from the capture alone. */
import { analyse } from '../../analysis/frame.ts';
import type { Capture } from '../../capture/model.ts';
import { counted } from '../../capture/wording.ts';
import { attributeInputs, geometryOf } from '../../gl/state/draw-inputs.ts';
import { requireDraw, type Draw } from '../probe/draw.ts';
import { decodeAttribute, type Rows } from './attributes.ts';
import type { Mesh, MeshColumn, MeshRequest } from './types.ts';
import { cornersOf, mostRows, primitivesOf, verticesOf, type ByteSource } from './vertices.ts';

export function capturedBytes(capture: Capture, { command }: Draw): ByteSource {
  return (buffer, offset, length) => analyse(capture).bufferBytes(command - 1, buffer, offset, length);
}

function checkChoice(command: number, noun: string, choice: number, count: number): void {
  if (Number.isInteger(choice) && choice >= 0 && choice < Math.max(1, count)) return;
  throw new Error(`Draw ${command} has ${counted(count, noun)}, counted from 0, so no ${noun} ${choice}.`);
}

export function rowsOf(
  { command, call, state }: Draw,
  { range: drawId = 0, instance = 0 }: MeshRequest,
  source: ByteSource,
): Rows {
  const geometry = geometryOf(call);
  checkChoice(command, 'range', drawId, geometry.ranges.length);
  const range = geometry.ranges[drawId] ?? { start: 0, count: 0, instances: 0, baseVertex: 0, baseInstance: 0 };
  checkChoice(command, 'instance', instance, range.instances);
  return { range, drawId, vertices: verticesOf(state, geometry, range, source), firstInstance: instance, instances: 1 };
}

function likeliestPosition(inputs: MeshColumn[]): number {
  const scores = inputs.map(({ name, components, rate }): number => {
    if (rate !== 'vertex' || components < 2) return 0;
    if (/^(a|in|i)?_?(vertex_?)?pos(ition)?$/i.test(name)) return 4;
    return /pos|vert/i.test(name) && !/norm|col|uv|tex/i.test(name) ? 3 : /norm|col|uv|tex|tang/i.test(name) ? 1 : 2;
  });
  const best = Math.max(0, ...scores);
  return best > 0 ? scores.indexOf(best) : -1;
}

export function decodeMesh(capture: Capture, request: MeshRequest, bytes?: ByteSource): Mesh {
  const draw = requireDraw(capture, request.command);
  const { command, call, state, link } = draw;
  const notes = new Set<string>();
  const source: ByteSource = (buffer, offset, length) => {
    const contents = (bytes ?? capturedBytes(capture, draw))(buffer, offset, length);
    for (const { cause } of contents.unknown) {
      const name = state.nameOf(buffer);
      notes.add(
        cause === 'gpu'
          ? `The GPU wrote ${name}, so its values need replay.`
          : `The capture does not hold the contents of ${name}.`,
      );
    }
    return contents;
  };
  const { mode, indexType, ranges } = geometryOf(call);
  const rows = rowsOf(draw, request, source);
  const inputs = attributeInputs(state, link).map((input) => decodeAttribute(state, input, rows, source));
  if (rows.range.count > mostRows)
    notes.add(`Only the first ${mostRows} of its ${rows.range.count} vertices are shown.`);
  const refusal = analyse(capture).rejection(command);
  if (refusal) notes.add(`The browser refuses this draw: ${refusal.reason}`);
  return {
    command,
    range: rows.drawId,
    instance: rows.firstInstance,
    ranges: ranges.length,
    instances: rows.range.instances,
    mode,
    isIndexed: indexType !== undefined,
    vertices: rows.vertices,
    primitives: primitivesOf(mode, rows.vertices),
    corners: cornersOf(mode),
    inputs,
    position: likeliestPosition(inputs),
    outputs: [],
    notes: [...notes],
  };
}
