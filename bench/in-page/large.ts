/** Captures, saves, opens and replays frames far larger than the scenes'. */
import { analyse } from '../../analysis/frame.ts';
import { readCapture } from '../../capture/file/read.ts';
import { saveCapture } from '../../injected/files.ts';
import { Spector } from '../../injected/spector.ts';
import { Replayer } from '../../replay/replayer.ts';
import { comparePixels } from '../../replay/verify.ts';
import { createProgram } from '../../sample-scenes/shared/webgl.ts';

export interface LargeResult {
  commands: number;
  bytes: number;
  frame: number;
  save: number;
  open: number;
  replay: number;
  differingPixels: number;
}

type Gl = WebGL2RenderingContext;

/** Each makes what it needs, and gives the frame. */
const frames = {
  commands(gl: Gl, count: number): () => void {
    const { program, uniform } = createProgram(gl, 'Dots', [
      `#version 300 es
      uniform vec2 place;
      void main() { gl_Position = vec4(place, 0, 1); gl_PointSize = 1.0; }`,
      `#version 300 es
      precision highp float;
      uniform vec2 place;
      out vec4 color;
      void main() { color = vec4(fract(place * 977.0), 0.5, 1); }`,
    ]);
    const place = uniform('place');
    gl.useProgram(program);
    return () => {
      for (let index = 0; index < count / 2; index++) {
        gl.uniform2f(place, Math.sin(index), Math.cos(index * 0.77));
        gl.drawArrays(gl.POINTS, 0, 1);
      }
    };
  },

  /** One texture is drawn into another of the same size, and that onto the canvas. */
  textures(gl: Gl, size: number): () => void {
    const { program } = createProgram(gl, 'Copy', [
      `#version 300 es
      out vec2 uv;
      void main() { uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0; gl_Position = vec4(uv * 2.0 - 1.0, 0, 1); }`,
      `#version 300 es
      precision highp float;
      uniform sampler2D picture;
      in vec2 uv;
      out vec4 color;
      void main() { color = vec4(texture(picture, uv).gbr, 1); }`,
    ]);
    const texels = new Uint32Array(size * size).map((_, index) => Math.imul(index >> 3, 2654435761));
    const [source, target] = [new Uint8Array(texels.buffer), null].map((pixels) => {
      const texture = gl.createTexture();
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, size, size, 0, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
      return texture;
    });
    const framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, target, 0);
    gl.useProgram(program);
    const copy = (texture: WebGLTexture, into: WebGLFramebuffer | null, side: number): void => {
      gl.bindFramebuffer(gl.FRAMEBUFFER, into);
      gl.viewport(0, 0, side, side);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    };
    return () => (copy(source, framebuffer, size), copy(target, null, gl.drawingBufferWidth));
  },
};

async function timed<T>(work: () => T | Promise<T>): Promise<[T, number]> {
  const start = performance.now();
  return [await work(), performance.now() - start];
}

async function measure(kind: keyof typeof frames, size: number): Promise<LargeResult> {
  const spector = new Spector();
  const canvas = Object.assign(document.createElement('canvas'), { width: 256, height: 256 });
  const draw = frames[kind](canvas.getContext('webgl2', { antialias: false })!, size);
  const [file, frame, save] = await (async () => {
    const [view, frame] = await timed(() => (requestAnimationFrame(draw), spector.capture(canvas)));
    const [file, save] = await timed(() => saveCapture(view));
    return [file, frame, save] as const;
  })();
  spector.dispose();
  const [{ capture }, open] = await timed(async () => analyse(await readCapture(file)));
  const [image, replay] = await timed(() => new Replayer(capture).finalImage());
  const { differingPixels } = comparePixels(capture.finalImage!, image);
  return { commands: capture.commands.length, bytes: file.size, frame, save, open, replay, differingPixels };
}

declare global {
  var measureLarge: typeof measure;
}

globalThis.measureLarge = measure;
