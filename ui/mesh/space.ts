/** A mesh's vertices as points in a space that can be looked at from any side. */
import type { MeshColumn } from '../../replay/mesh/types.ts';

export type Vector = [x: number, y: number, z: number];

export interface Space {
  /** Three numbers a row; NaN for a row that has no place. The viewer starts on the side of positive z. */
  points: Float64Array;
  /** What the draw's camera sees, or the axes: lines, with a word at the end of some. */
  guides: { from: Vector; to: Vector; label?: string }[];
  centre: Vector;
  radius: number;
}

function pointsOf({ values, components }: MeshColumn, place: (vector: number[]) => Vector): Float64Array {
  const points = new Float64Array((values.length / components) * 3);
  const vector = [0, 0, 0, 1];
  for (let from = 0, to = 0; from < values.length; to += 3) {
    for (let axis = 0; axis < components; axis++) vector[axis] = values[from++];
    const point = place(vector);
    for (let axis = 0; axis < 3; axis++) points[to + axis] = point[axis];
  }
  return points;
}

function boundsOf(...lists: ArrayLike<number>[]): Pick<Space, 'centre' | 'radius'> {
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
  for (const list of lists) {
    for (let at = 0; at < list.length; at++) {
      if (!Number.isFinite(list[at])) continue;
      low[at % 3] = Math.min(low[at % 3], list[at]);
      high[at % 3] = Math.max(high[at % 3], list[at]);
    }
  }
  const centre = low.map((each, axis) => (each + high[axis]) / 2 || 0) as Vector;
  return { centre, radius: Math.hypot(...low.map((each, axis) => Math.max(0, high[axis] - each))) / 2 || 1 };
}

export function inputSpace(column: MeshColumn): Space {
  const points = pointsOf(column, ([x, y, z]) => [x, y, z]);
  const bounds = boundsOf(points);
  const guides = [...'xyz'].map((label, axis) => ({
    from: [0, 0, 0] as Vector,
    to: [0, 0, 0].with(axis, bounds.radius) as Vector,
    label,
  }));
  return { points, guides, ...bounds };
}

function frameAt(z: number, halfWidth: number, halfHeight: number): Vector[] {
  return [-1, 1, 1, -1].map((side, corner) => [side * halfWidth, (corner < 2 ? -1 : 1) * halfHeight, z]);
}

const loop = (corners: Vector[]): Space['guides'] => corners.map((from, at) => ({ from, to: corners[(at + 1) % 4] }));

/**
 * gl_Position before the division by w, where what is behind the camera still has a place. Under a perspective, x, y
 * and w are view space but for a scale, and the camera sees a pyramid. Without one, w is 1 and it sees a box.
 */
export function clipSpace(position: MeshColumn, aspect: number): Space {
  const isFlat = position.values.every(
    (value, at) => at % 4 !== 3 || Number.isNaN(value) || Math.abs(value - 1) < 1e-6,
  );
  // As a camera with a field of view of about 53 degrees would have it.
  const spread = isFlat ? 1 : 0.5;
  const points = pointsOf(position, ([x, y, z, w]) => [x * aspect * spread, y * spread, isFlat ? -z : -w]);
  const around = boundsOf(points);
  const reach = isFlat ? 1 : Math.abs(around.centre[2]) + around.radius;
  const far = frameAt(-reach, reach * aspect * spread, reach * spread);
  const near = isFlat ? frameAt(1, aspect, 1) : frameAt(0, 0, 0);
  const sides = far.map((from, at) => ({ from, to: near[at], label: at > 0 ? undefined : isFlat ? 'near' : 'camera' }));
  return { points, guides: [...loop(far), ...loop(near), ...sides], ...boundsOf(points, far.flat(), near.flat()) };
}

/** gl_Position after the division by w, around the edges of the viewport. What is behind the camera is left out. */
export function screenSpace(position: MeshColumn, aspect: number): Space {
  const points = pointsOf(position, ([x, y, z, w]) => (w > 0 ? [(x / w) * aspect, y / w, -z / w] : [NaN, NaN, NaN]));
  const guides = loop(frameAt(0, aspect, 1));
  guides[2].label = 'viewport';
  return { points, guides, centre: [0, 0, 0], radius: Math.max(1, aspect * 0.7) * 1.1 };
}

export const whereabouts = {
  inside: 'in view',
  behind: 'behind the camera',
  near: 'before the near plane',
  far: 'beyond the far plane',
  beside: 'outside the viewport',
  undefined: 'NaN or infinite',
} as const;

/** How many of the rows that are vertices lie in each place. */
export function census({ values }: MeshColumn, vertices: Float64Array): Map<keyof typeof whereabouts, number> {
  const counts = new Map<keyof typeof whereabouts, number>();
  const placeOf = (x: number, y: number, z: number, w: number): keyof typeof whereabouts => {
    if (!Number.isFinite(x + y + z + w)) return 'undefined';
    if (w <= 0) return 'behind';
    if (Math.abs(z) > w) return z < 0 ? 'near' : 'far';
    return Math.abs(x) > w || Math.abs(y) > w ? 'beside' : 'inside';
  };
  for (let row = 0, at = 0; row < vertices.length; row++, at += 4) {
    if (vertices[row] === -1) continue;
    const place = placeOf(values[at], values[at + 1], values[at + 2], values[at + 3]);
    counts.set(place, (counts.get(place) ?? 0) + 1);
  }
  return counts;
}
