import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Pixels } from '../../capture/model.ts';

/** Below this a picture is being enlarged, and its texels should show as squares. */
const smallPicture = 64;

/** A picture on a canvas, which unlike an image needs no address that a page's policy could forbid. */
export function PixelsView({ pixels, label }: { pixels: Pixels; label: string }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height, rgba } = pixels;
  useLayoutEffect(() => {
    if (width === 0 || height === 0) return;
    const bytes = new Uint8ClampedArray(rgba.buffer as ArrayBuffer, rgba.byteOffset, width * height * 4);
    // Kept off the GPU, where it would wait behind the replay and be lost with it.
    const context = canvas.current?.getContext('2d', { willReadFrequently: true });
    context?.putImageData(new ImageData(bytes, width, height), 0, 0);
  }, [pixels]);
  return (
    <canvas
      ref={canvas}
      class={`pixels ${Math.max(width, height) <= smallPicture ? 'blocky' : ''}`}
      role="img"
      aria-label={label}
      width={width}
      height={height}
      style={{ '--aspect': width / Math.max(1, height) }}
    />
  );
}

export function Captioned({ pixels, caption }: { pixels: Pixels; caption: string }): VNode {
  return (
    <figure>
      <div class="picture picture-box large">
        <PixelsView pixels={pixels} label={caption} />
      </div>
      <figcaption class="dim">
        {caption} ({pixels.width}×{pixels.height})
      </figcaption>
    </figure>
  );
}
