/** Two pictures of one thing, to find what differs between them. */
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Pixels } from '../../capture/model.ts';
import { Choice } from './choice.tsx';
import { PixelsView } from './pixels-view.tsx';

/** A place in a picture, from 0 to 1 across and down. */
export interface Spot {
  u: number;
  v: number;
}

interface ImageSliderProps {
  before: Pixels;
  after: Pixels;
  labels?: readonly [before: string, after: string];
  /** Offered as a further view. */
  difference?: Pixels;
  marked?: Spot;
  /** With it, a click picks a place and only the handle moves the divider. */
  onPick?(spot: Spot): void;
}

const clamp = (value: number): number => Math.max(0, Math.min(1, value));
const percent = (fraction: number): string => `${fraction * 100}%`;

/** It fills the height that a column gives it, and is at least 160 pixels high. */
export function ImageSlider(props: ImageSliderProps): VNode {
  const { before, after, labels = ['Before', 'After'], difference, marked, onPick } = props;
  const [chosen, setView] = useState('slider');
  const [split, setSplit] = useState(0.5);
  const frame = useRef<HTMLDivElement>(null);
  const view = chosen === 'difference' && !difference ? 'slider' : chosen;
  const views = [
    { value: 'slider', label: 'Slider' },
    { value: 'before', label: labels[0] },
    { value: 'after', label: labels[1] },
    ...(difference ? [{ value: 'difference', label: 'Difference' }] : []),
  ];

  function spotOf({ clientX, clientY }: MouseEvent): Spot {
    const { left, top, width, height } = frame.current!.getBoundingClientRect();
    return { u: clamp((clientX - left) / width), v: clamp((clientY - top) / height) };
  }
  function onPointerDown(event: PointerEvent): void {
    if (event.button !== 0) return;
    if (onPick && !(event.target as Element).closest('.divider')) return onPick(spotOf(event));
    frame.current?.setPointerCapture(event.pointerId);
    setSplit(spotOf(event).u);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const moves: Record<string, number> = { ArrowLeft: split - 0.05, ArrowRight: split + 0.05, Home: 0, End: 1 };
    if (!Object.hasOwn(moves, event.key) || event.altKey) return;
    event.preventDefault();
    setSplit(clamp(moves[event.key]));
  }

  const shown = { slider: split, before: 1, after: 0 }[view] ?? 0;
  return (
    <div class="image-slider">
      <div class="picture-box">
        <div
          ref={frame}
          class={`slider-frame ${onPick ? 'picks' : ''}`}
          style={{ '--aspect': before.width / Math.max(1, before.height), '--split': percent(shown) }}
          onPointerDown={onPointerDown}
          onPointerMove={(event) => frame.current?.hasPointerCapture(event.pointerId) && setSplit(spotOf(event).u)}
        >
          <PixelsView pixels={after} label={labels[1]} />
          <div class="slider-before">
            <PixelsView pixels={before} label={labels[0]} />
          </div>
          {view === 'difference' && difference && <PixelsView pixels={difference} label="Difference, in magenta" />}
          {marked && <span class="slider-mark" style={{ left: percent(marked.u), top: percent(marked.v) }} />}
          {view === 'slider' && (
            <>
              <span class="slider-label">{labels[0]}</span>
              <span class="slider-label">{labels[1]}</span>
              <div
                class="divider"
                role="slider"
                tabIndex={0}
                aria-label={`Divider between ${labels[0]} and ${labels[1]}`}
                aria-valuemin={0}
                aria-valuemax={100}
                aria-valuenow={Math.round(split * 100)}
                onKeyDown={onKeyDown}
              />
            </>
          )}
        </div>
      </div>
      <Choice label="Way to compare" options={views} value={view} onChange={setView} />
    </div>
  );
}
