/** Runs spectorjs as a black box, for browser tests. It gets a frame of its own, so its hooks never meet ours. */
import bundle from 'spectorjs/dist/spector.bundle.js?raw';
import { spectorScene } from './spector-scene.ts';

export function spectorjsWindow() {
  const frame = document.body.appendChild(document.createElement('iframe'));
  Object.assign(frame, { width: 1200, height: 800 });
  const page = frame.contentWindow as Window & typeof globalThis;
  page.eval(bundle);
  return { page, close: () => frame.remove() };
}

/** spectorjs's JSON for one frame of `spectorScene`. */
export function spectorjsJson(version: 1 | 2): string {
  const { page, close } = spectorjsWindow();
  const spector = new page.SPECTOR.Spector();
  spector.spyCanvases();
  const canvas = Object.assign(page.document.createElement('canvas'), { width: 16, height: 16 });
  page.document.body.append(canvas);
  const gl = canvas.getContext(version === 1 ? 'webgl' : 'webgl2', { antialias: false });
  const frame = page.eval(`(${spectorScene})`)(gl, spector);
  spector.startCapture(canvas, 1000);
  frame();
  const json = JSON.stringify(spector.stopCapture());
  close();
  return json;
}
