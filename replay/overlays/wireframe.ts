/** WebGL cannot be relied on to draw polygons as lines, so their edges are traced from the vertex shader's positions. */
import { nextTask } from '../../capture/next-task.ts';
import type { Progress } from '../../capture/slices.ts';
import type { Size } from '../../readback/surface.ts';
import { ClipSpace, primitivesIn, type Point } from '../mesh/clip-space.ts';
import { VertexStage } from '../mesh/vertex-stage.ts';
import { cornersOf } from '../mesh/vertices.ts';
import { examining, type Draw } from '../probe/draw.ts';
import type { Replayer } from '../replayer.ts';
import { OverlayValue } from './types.ts';

function trace(mask: Uint8Array, { width, height }: Size, [from, to = from]: Point[]): void {
  const steps = Math.min(2 ** 16, Math.ceil(Math.max(1, Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1]))));
  // An edge that lies exactly on the target's last border belongs to the pixels inside.
  const pixel = (value: number, size: number): number => (value === size ? size - 1 : Math.floor(value));
  for (let step = 0; step <= steps; step++) {
    const x = pixel(from[0] + ((to[0] - from[0]) * step) / steps, width);
    const y = pixel(from[1] + ((to[1] - from[1]) * step) / steps, height);
    if (x >= 0 && x < width && y >= 0 && y < height) mask[(height - 1 - y) * width + x] = OverlayValue.Pass;
  }
}

export async function wireframe(replayer: Replayer, draw: Draw, size: Size, progress: Progress): Promise<Uint8Array> {
  const mask = new Uint8Array(size.width * size.height);
  const [stage, space] = [new VertexStage(replayer), new ClipSpace(draw.state)];
  const corners = cornersOf(draw.call.number('mode'));
  const batches = stage.clipBatches(draw);
  try {
    for (let next; !(next = examining(draw.command, () => batches.next())).done;) {
      for (const points of primitivesIn(next.value, corners)) {
        const edges = corners < 3 ? [points] : points.map((point, index) => [point, points[(index + 1) % 3]]);
        for (const edge of edges) {
          const ends = space.toWindow(edge);
          if (ends.length > 0) trace(mask, size, ends);
        }
      }
      await nextTask();
      progress.signal?.throwIfAborted();
    }
    return mask;
  } finally {
    stage.dispose();
  }
}
