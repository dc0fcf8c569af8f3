import { createBuffer } from '../../../sample-scenes/shared/webgl.ts';
import { animateQuads, gl, noise, noiseTexture } from '../quads.ts';
import { scaled } from '../scale.ts';

const streams = Array.from({ length: scaled(16) }, (_, index) => {
  const data = noise(1 << 20, index);
  return { data, buffer: createBuffer(gl, `Stream ${index}`, gl.ARRAY_BUFFER, data, gl.STREAM_DRAW) };
});
gl.enableVertexAttribArray(1);

animateQuads(streams.length, [noiseTexture(64, 0)], (index) => {
  const { data, buffer } = streams[index];
  data[0]++;
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.bufferSubData(gl.ARRAY_BUFFER, 0, data);
  gl.vertexAttribPointer(1, 4, gl.UNSIGNED_BYTE, true, 0, 0);
});
