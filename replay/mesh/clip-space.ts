/** What the pipeline does with a primitive between the vertex shader and the rasterizer. */
import { GL } from '../../gl/constants.ts';
import type { State } from '../../gl/state/types.ts';
import type { Rect } from '../../readback/surface.ts';
import { rectOf } from '../probe/stages.ts';
import type { ClipBatch } from './vertex-stage.ts';

/** x, y, z and w. */
export type Point = number[];

/** The bits of an outcode: the planes that a point lies outside. */
export const Outside = { Sides: 15, Near: 16, Far: 32, Eye: 64 } as const;

export class ClipSpace {
  readonly #planes: Point[];
  readonly #viewport: Rect;
  readonly #up: number;

  constructor(state: State) {
    const depth = state.get('DEPTH_CLAMP_EXT') ? 0 : 1;
    const near = state.get('CLIP_DEPTH_MODE_EXT') === GL.ZERO_TO_ONE_EXT ? 0 : depth;
    this.#planes = [
      [1, 0, 0, 1],
      [-1, 0, 0, 1],
      [0, 1, 0, 1],
      [0, -1, 0, 1],
      [0, 0, depth, near],
      [0, 0, -depth, depth],
      [0, 0, 0, 1],
    ];
    this.#viewport = rectOf(state, 'VIEWPORT');
    this.#up = state.get('CLIP_ORIGIN_EXT') === GL.UPPER_LEFT_EXT ? -1 : 1;
  }

  outcode(point: Point): number {
    let code = 0;
    for (let bit = 0; bit < this.#planes.length; bit++) if (distance(this.#planes[bit], point) < 0) code |= 1 << bit;
    return code;
  }

  /** The corners of what is left of a point, a line or a triangle, in pixels from the bottom left. */
  toWindow(corners: Point[]): Point[] {
    const isInside = corners.every((corner) => this.outcode(corner) === 0);
    const { x, y, width, height } = this.#viewport;
    return (isInside ? corners : this.#planes.reduce(cut, corners))
      .map((point) => [
        x + ((point[0] / point[3] + 1) * width) / 2,
        y + (((this.#up * point[1]) / point[3] + 1) * height) / 2,
      ])
      .filter((point) => point.every(Number.isFinite));
  }
}

function distance(plane: Point, point: Point): number {
  return plane[0] * point[0] + plane[1] * point[1] + plane[2] * point[2] + plane[3] * point[3];
}

function cut(corners: Point[], plane: Point): Point[] {
  return corners.flatMap((from, index) => {
    const to = corners[(index + 1) % corners.length];
    const [here, there] = [distance(plane, from), distance(plane, to)];
    const kept = here >= 0 ? [from] : [];
    const isWayBack = corners.length === 2 && index === 1;
    if (here < 0 === there < 0 || isWayBack) return kept;
    return [...kept, from.map((value, axis) => value + ((to[axis] - value) * here) / (here - there))];
  });
}

/** The corners of each primitive in a batch. */
export function* primitivesIn({ positions, primitives, stride }: ClipBatch, corners: number): Generator<Point[]> {
  for (let first = 0; first * 4 < positions.length; first += stride) {
    for (let start = 0; start < primitives.length; start += corners) {
      const points: Point[] = [];
      for (let corner = 0; corner < corners; corner++) {
        const at = (first + primitives[start + corner]) * 4;
        points.push([positions[at], positions[at + 1], positions[at + 2], positions[at + 3]]);
      }
      yield points;
    }
  }
}
