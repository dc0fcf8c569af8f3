import { named } from '../shared/debugging.ts';
import { createTarget } from '../shared/webgl.ts';

export interface Targets {
  multisampled: WebGLFramebuffer;
  /** Resolves the samples into two textures, and leaves those on units 0 and 1. */
  resolve(): void;
}

export function createTargets(gl: WebGL2RenderingContext): Targets {
  const { width, height } = gl.canvas;
  const multisampled = named(gl.createFramebuffer(), 'Multisampled scene');
  gl.bindFramebuffer(gl.FRAMEBUFFER, multisampled);
  const attach = (name: string, attachment: number, format: number): void => {
    const renderbuffer = named(gl.createRenderbuffer(), name);
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, format, width, height);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, renderbuffer);
  };
  attach('Colour samples', gl.COLOR_ATTACHMENT0, gl.RGBA8);
  attach('Emission samples', gl.COLOR_ATTACHMENT1, gl.RGBA8);
  attach('Depth samples', gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24);
  gl.drawBuffers([gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1]);

  const resolved = ['Colour', 'Emission'].map((name, unit) => {
    gl.activeTexture(gl.TEXTURE0 + unit);
    const texture = createTarget(gl, name);
    const framebuffer = named(gl.createFramebuffer(), `Resolved ${name.toLowerCase()}`);
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    return framebuffer;
  });
  // The emission texture's small levels are its blur.
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_NEAREST);

  return {
    multisampled,
    resolve() {
      resolved.forEach((framebuffer, index) => {
        gl.readBuffer(gl.COLOR_ATTACHMENT0 + index);
        gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
        gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
      });
      gl.generateMipmap(gl.TEXTURE_2D);
    },
  };
}
