import { mark, named } from '../shared/debugging.ts';
import { animate, canvas } from '../shared/page.ts';
import { camera, createBuffer, createProgram, torus } from '../shared/webgl.ts';
import * as shaders from './shaders.ts';
import { createTargets } from './targets.ts';

const gl = canvas.getContext('webgl2', { antialias: false, depth: false })!;
const targets = createTargets(gl);

const move = createProgram(gl, 'Move sparks', shaders.move, (program) =>
  gl.transformFeedbackVaryings(program, ['moved'], gl.INTERLEAVED_ATTRIBS),
);
const sparks = createProgram(gl, 'Sparks', shaders.sparks);
const rings = createProgram(gl, 'Rings', shaders.rings);
gl.uniformBlockBinding(rings.program, gl.getUniformBlockIndex(rings.program, 'Ring'), 1);
const compose = createProgram(gl, 'Compose', shaders.compose);
gl.useProgram(compose.program);
gl.uniform1i(compose.uniform('emissionMap'), 1);

const frameData = new Float32Array(20);
frameData.set(DOMMatrix.fromFloat32Array(camera(7.5)).rotate(22, 0, 0).rotate(0, 0, 8).toFloat32Array());
const frameBlock = createBuffer(gl, 'Frame block', gl.UNIFORM_BUFFER, frameData, gl.DYNAMIC_DRAW);
gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, frameBlock);

const materials = [
  [0.55, 0.62, 0.78, 0],
  [0.3, 0.8, 0.75, 0.1],
  [1, 0.55, 0.2, 0.9],
];
const ringStride = Math.max(256, gl.getParameter(gl.UNIFORM_BUFFER_OFFSET_ALIGNMENT));
const ringData = new Float32Array((materials.length * ringStride) / 4);
const ringBlocks = createBuffer(gl, 'Ring blocks', gl.UNIFORM_BUFFER, ringData, gl.DYNAMIC_DRAW);

const ring = torus(0.11);
const ringArray = named(gl.createVertexArray(), 'Ring');
gl.bindVertexArray(ringArray);
createBuffer(gl, 'Ring vertices', gl.ARRAY_BUFFER, ring.vertices);
createBuffer(gl, 'Ring indices', gl.ELEMENT_ARRAY_BUFFER, ring.indices);
for (const location of [0, 1]) {
  gl.enableVertexAttribArray(location);
  gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 32, location * 12);
}

const sparkCount = 1500;
const disc = Array.from({ length: sparkCount }, (_, index) => {
  const [radius, angle] = [2 + 2 * (index / sparkCount) ** 1.5, index * 2.4];
  return [radius * Math.cos(angle), 0.08 * Math.sin(index * 12.9), radius * Math.sin(angle)];
});
let [from, to] = ['Sparks A', 'Sparks B'].map((name) => {
  const array = named(gl.createVertexArray(), name);
  gl.bindVertexArray(array);
  const buffer = createBuffer(gl, name, gl.ARRAY_BUFFER, new Float32Array(disc.flat()), gl.DYNAMIC_COPY);
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
  return { array, buffer };
});
gl.bindBuffer(gl.ARRAY_BUFFER, null);
gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, named(gl.createTransformFeedback(), 'Spark motion'));

function moveSparks(timeStep: number): void {
  gl.bindBuffer(gl.UNIFORM_BUFFER, frameBlock);
  gl.bufferSubData(gl.UNIFORM_BUFFER, 64, Float32Array.of(timeStep));
  gl.useProgram(move.program);
  gl.bindVertexArray(from.array);
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, to.buffer);
  gl.enable(gl.RASTERIZER_DISCARD);
  gl.beginTransformFeedback(gl.POINTS);
  gl.drawArrays(gl.POINTS, 0, sparkCount);
  gl.endTransformFeedback();
  gl.disable(gl.RASTERIZER_DISCARD);
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, null);
  [from, to] = [to, from];
}

function drawScene(seconds: number): void {
  gl.bindFramebuffer(gl.FRAMEBUFFER, targets.multisampled);
  gl.clearBufferfv(gl.COLOR, 0, [0.04, 0.05, 0.1, 1]);
  gl.clearBufferfv(gl.COLOR, 1, [0, 0, 0, 1]);
  gl.clearBufferfv(gl.DEPTH, 0, [1]);
  gl.enable(gl.DEPTH_TEST);

  const model = new DOMMatrix().scale3d(2.1);
  materials.forEach((material, index) => {
    model.rotateSelf(index % 2 ? seconds * 40 + 50 : 0, index % 2 ? 0 : seconds * 25 + 30, 0).scale3dSelf(0.72);
    ringData.set([...model.toFloat32Array(), ...material], (index * ringStride) / 4);
  });
  gl.bindBuffer(gl.UNIFORM_BUFFER, ringBlocks);
  gl.bufferSubData(gl.UNIFORM_BUFFER, 0, ringData);
  gl.useProgram(rings.program);
  gl.bindVertexArray(ringArray);
  for (const index of materials.keys()) {
    gl.bindBufferRange(gl.UNIFORM_BUFFER, 1, ringBlocks, index * ringStride, 80);
    gl.drawElements(gl.TRIANGLES, ring.indices.length, gl.UNSIGNED_SHORT, 0);
  }

  gl.useProgram(sparks.program);
  gl.bindVertexArray(from.array);
  gl.drawArrays(gl.POINTS, 0, sparkCount);
}

function drawToCanvas(): void {
  targets.resolve();
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.disable(gl.DEPTH_TEST);
  gl.useProgram(compose.program);
  gl.bindVertexArray(null);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}

let lastSeconds = 0;
animate((seconds) => {
  mark('Move sparks');
  moveSparks(Math.min(seconds - lastSeconds, 0.1));
  lastSeconds = seconds;
  mark('Scene');
  drawScene(seconds);
  mark('Compose');
  drawToCanvas();
  mark();
});
