/** Times the page's frames from outside any tool: this runs first, so a tool's wrappers lie inside what is timed. */
import { nextTask } from '../../capture/next-task.ts';

export interface FrameTime {
  /** The page's animation callbacks, with whatever a tool does in them. */
  script: number;
  /** From the first callback until the GPU has done all that was asked of it. */
  total: number;
}

const nativeFrame = requestAnimationFrame.bind(window);
const { getContext } = HTMLCanvasElement.prototype;
const { readPixels } = WebGL2RenderingContext.prototype;
const pixel = new Uint8Array(4);

let gl: WebGL2RenderingContext;
let callbacks: FrameRequestCallback[] = [];
let handles = 0;
let freeRunning = true;

export function sceneCanvas(): HTMLCanvasElement {
  return document.querySelector('canvas')!;
}

function runCallbacks(time: number): void {
  const due = callbacks;
  callbacks = [];
  for (const callback of due) callback(time);
}

/** Lets the scene run by itself, until the first call of `timeFrame`. */
export function takeOverFrames(): void {
  window.requestAnimationFrame = (callback) => (callbacks.push(callback), ++handles);
  nativeFrame(function frame(time) {
    if (!freeRunning) return;
    runCallbacks(time);
    nativeFrame(frame);
  });
}

function waitForGpu(): void {
  gl ??= Reflect.apply(getContext, sceneCanvas(), ['webgl2']);
  // finish() does not wait in Chromium, but a read has to.
  Reflect.apply(readPixels, gl, [0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel]);
}

/** Runs one frame. `first` runs inside the timed span, before the page's callbacks. */
export async function timeFrame(first?: () => void): Promise<FrameTime> {
  freeRunning = false;
  const time = await new Promise<number>(nativeFrame);
  const start = performance.now();
  first?.();
  runCallbacks(time);
  const script = performance.now() - start;
  // A task later, so that what a tool leaves for just after the callbacks counts too.
  await nextTask();
  waitForGpu();
  return { script, total: performance.now() - start };
}

/** Runs frames without waiting for the display. */
export async function rushFrames(count: number): Promise<void> {
  freeRunning = false;
  for (let frame = 0; frame < count; frame++) {
    runCallbacks(performance.now());
    await nextTask();
  }
  waitForGpu();
}
