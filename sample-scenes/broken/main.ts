// One small scene. Each `has(...)` plants a fault on the page of that name; with none, the scene is healthy.
// Nothing moves, so that comparing a capture with the healthy one shows the fault and nothing else.
import { mark, named } from '../shared/debugging.ts';
import { animate, canvas, checkers } from '../shared/page.ts';
import { camera, createBuffer, createProgram } from '../shared/webgl.ts';
import type { Fault } from './faults.ts';
import { grid, shaders } from './flag.ts';

const has = (fault: Fault): boolean => document.documentElement.dataset.fault === fault;

const gl = canvas.getContext('webgl2', { antialias: false, stencil: has('stencil-test') })!;
const flag = createProgram(gl, 'Flag', shaders);
gl.useProgram(flag.program);

const { points, indices } = grid(24);
if (has('wrong-winding')) indices.reverse();
if (has('index-range')) indices.forEach((index, place) => (indices[place] = index + 1));
createBuffer(gl, 'Flag points', gl.ARRAY_BUFFER, points);
createBuffer(gl, 'Flag indices', gl.ELEMENT_ARRAY_BUFFER, indices);
gl.enableVertexAttribArray(0);
gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);

const checks = named(gl.createTexture(), 'Checks');
gl.bindTexture(gl.TEXTURE_2D, checks);
gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, checkers('#ffd24d', '#e0483e'));
gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
if (!has('missing-mips')) gl.generateMipmap(gl.TEXTURE_2D);

const stripesSize = 48;
const stripes = named(gl.createTexture(), 'Stripes');
gl.bindTexture(gl.TEXTURE_2D, stripes);
// Drawing to floats takes an extension, which this page never asks for.
gl.texStorage2D(gl.TEXTURE_2D, 1, has('incomplete-framebuffer') ? gl.RGBA16F : gl.RGBA8, stripesSize, stripesSize);
const stripesTarget = named(gl.createFramebuffer(), 'Stripes target');
gl.bindFramebuffer(gl.FRAMEBUFFER, stripesTarget);
gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, stripes, 0);

function paintStripes(): void {
  const colors = [
    [0.2, 0.7, 0.45],
    [1, 1, 1],
    [0.15, 0.3, 0.75],
  ];
  gl.bindFramebuffer(gl.FRAMEBUFFER, stripesTarget);
  gl.colorMask(true, true, true, true);
  gl.enable(gl.SCISSOR_TEST);
  colors.forEach(([red, green, blue], band) => {
    gl.scissor(0, (band * stripesSize) / 3, stripesSize, stripesSize / 3);
    gl.clearColor(red, green, blue, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
  });
  if (!has('leftover-scissor')) gl.disable(gl.SCISSOR_TEST);
}

function clearSky(): void {
  if (!has('feedback-loop')) gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.viewport(0, 0, canvas.width, has('empty-viewport') ? 0 : canvas.height);
  gl.clearColor(0.5, 0.7, 0.92, 1);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
}

function prepareFlags(): void {
  gl.enable(gl.CULL_FACE);
  gl.enable(gl.DEPTH_TEST);
  gl.depthFunc(has('depth-function') ? gl.GREATER : gl.LESS);
  if (has('colour-mask')) gl.colorMask(false, false, false, false);
  if (has('stencil-test')) {
    gl.enable(gl.STENCIL_TEST);
    gl.stencilFunc(gl.EQUAL, 1, 0xff);
  }
  const distance = has('behind-camera') ? -4.5 : has('far-plane') ? 60 : 4.5;
  gl.uniformMatrix4fv(
    flag.uniform(has('unset-uniform') ? 'viewProjeciton' : 'viewProjection'),
    false,
    camera(distance),
  );
  const weather: Record<string, number> = { breeze: 0.14 };
  gl.uniform1f(flag.uniform('breeze'), has('undefined-uniform') ? weather.breez : weather.breeze);
  gl.uniform1f(flag.uniform('cutoff'), has('alpha-test') ? 128 : 0.5);
  gl.uniform1i(flag.uniform('cloth'), has('unbound-texture') ? 1 : 0);
  if (has('uniform-type')) gl.uniform4f(flag.uniform('sunlight'), 1, 1, 0.95, 1);
  else gl.uniform3f(flag.uniform('sunlight'), 1, 1, 0.95);
}

function drawFlag(cloth: WebGLTexture, model: Float32Array): void {
  gl.bindTexture(gl.TEXTURE_2D, cloth);
  gl.uniformMatrix4fv(flag.uniform('model'), false, model);
  gl.drawElements(gl.TRIANGLES, indices.length, gl.UNSIGNED_SHORT, 0);
}

const placeAt = (x: number): Float32Array => new DOMMatrix().translate(x, 0).rotate(-8, 0, 3).toFloat32Array();

animate(() => {
  mark('Stripes');
  paintStripes();
  mark('Sky');
  clearSky();
  prepareFlags();
  mark('Left flag');
  drawFlag(stripes, placeAt(-1.45));
  mark('Right flag');
  drawFlag(checks, has('zero-matrix') ? new Float32Array(16) : placeAt(has('nan-uniform') ? 0 / 0 : 1.45));
  mark();
});
