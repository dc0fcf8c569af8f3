import { mark, named } from '../shared/debugging.ts';
import { animate, canvas, checkers } from '../shared/page.ts';
import { camera, createBuffer, createProgram, createTarget, torus } from '../shared/webgl.ts';
import * as shaders from './shaders.ts';

const gl = canvas.getContext('webgl', { antialias: false, depth: false })!;

const lit = createProgram(gl, 'Lit', shaders.lit, (program) =>
  ['position', 'normal', 'uv'].forEach((name, location) => gl.bindAttribLocation(program, location, name)),
);
const vignette = createProgram(gl, 'Vignette', shaders.vignette);
gl.useProgram(lit.program);
gl.uniformMatrix4fv(lit.uniform('viewProjection'), false, camera(7));

const ring = torus(0.32);
const ringVertices = createBuffer(gl, 'Ring vertices', gl.ARRAY_BUFFER, ring.vertices);
createBuffer(gl, 'Ring indices', gl.ELEMENT_ARRAY_BUFFER, ring.indices);
const triangle = createBuffer(gl, 'Screen triangle', gl.ARRAY_BUFFER, new Float32Array([-1, -1, 3, -1, -1, 3]));

const pattern = named(gl.createTexture(), 'Checkers');
gl.bindTexture(gl.TEXTURE_2D, pattern);
gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, checkers('#fff', '#bbb'));
gl.generateMipmap(gl.TEXTURE_2D);

const color = createTarget(gl, 'Scene colour');
const depth = named(gl.createRenderbuffer(), 'Scene depth');
gl.bindRenderbuffer(gl.RENDERBUFFER, depth);
gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT16, canvas.width, canvas.height);
const scene = named(gl.createFramebuffer(), 'Scene');
gl.bindFramebuffer(gl.FRAMEBUFFER, scene);
gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, color, 0);
gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, depth);

const tints = [
  [1, 0.42, 0.35],
  [1, 0.78, 0.3],
  [0.4, 0.85, 0.55],
  [0.35, 0.7, 1],
  [0.75, 0.52, 1],
];

function drawRings(seconds: number): void {
  gl.bindFramebuffer(gl.FRAMEBUFFER, scene);
  gl.clearColor(0.12, 0.15, 0.24, 1);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  gl.enable(gl.DEPTH_TEST);
  gl.enable(gl.CULL_FACE);
  gl.useProgram(lit.program);
  gl.bindTexture(gl.TEXTURE_2D, pattern);
  gl.bindBuffer(gl.ARRAY_BUFFER, ringVertices);
  [3, 3, 2].forEach((size, location) => {
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, size, gl.FLOAT, false, 32, location * 12);
  });
  tints.forEach((tint, index) => {
    const model = new DOMMatrix()
      .rotate(0, 20, 12)
      .translate((index - 2) * 1.35, 0)
      .rotate(seconds * 30 + index * 90 + 35, 0, 0);
    gl.uniformMatrix4fv(lit.uniform('model'), false, model.toFloat32Array());
    gl.uniform3fv(lit.uniform('tint'), tint);
    gl.drawElements(gl.TRIANGLES, ring.indices.length, gl.UNSIGNED_SHORT, 0);
  });
}

function drawVignette(): void {
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.disable(gl.DEPTH_TEST);
  gl.useProgram(vignette.program);
  gl.bindTexture(gl.TEXTURE_2D, color);
  gl.bindBuffer(gl.ARRAY_BUFFER, triangle);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.disableVertexAttribArray(1);
  gl.disableVertexAttribArray(2);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}

animate((seconds) => {
  mark('Rings');
  drawRings(seconds);
  mark('Vignette');
  drawVignette();
  mark();
});
