import { useRef } from 'preact/hooks';

type Handler = (event: PointerEvent) => void;

/** A press that moves less than this is a click. */
const clickDistance = 4;

/** Handlers for an element that can be both dragged and clicked. `onDrag` gets each move, in CSS pixels. */
export function useDrag(
  onDrag: (right: number, down: number) => void,
  onClick: Handler,
): Record<'onPointerDown' | 'onPointerMove' | 'onPointerUp' | 'onPointerCancel', Handler> {
  const press = useRef<{ x: number; y: number; dragged: boolean } | undefined>(undefined);
  return {
    onPointerDown(event) {
      if (event.button > 1) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      press.current = { x: event.clientX, y: event.clientY, dragged: event.button === 1 };
    },
    onPointerMove({ clientX: x, clientY: y }) {
      const from = press.current;
      if (!from || (!from.dragged && Math.hypot(x - from.x, y - from.y) < clickDistance)) return;
      press.current = { x, y, dragged: true };
      onDrag(x - from.x, y - from.y);
    },
    onPointerUp(event) {
      if (press.current?.dragged === false) onClick(event);
      press.current = undefined;
    },
    onPointerCancel: () => (press.current = undefined),
  };
}

/** By how much a turn of the wheel, or a pinch, multiplies a zoom. */
export function wheelZoom({ deltaY, deltaMode, ctrlKey }: WheelEvent): number {
  const pixels = deltaY * (deltaMode === 0 ? 1 : 33) * (ctrlKey ? 4 : 1);
  return 2 ** (-Math.max(-200, Math.min(200, pixels)) / 300);
}

export const arrowKeys: ReadonlyMap<string, readonly [right: number, down: number]> = new Map([
  ['ArrowLeft', [-1, 0]],
  ['ArrowRight', [1, 0]],
  ['ArrowUp', [0, -1]],
  ['ArrowDown', [0, 1]],
]);

export const zoomKeys: ReadonlyMap<string, number> = new Map([
  ['+', 2],
  ['=', 2],
  ['-', 0.5],
]);
