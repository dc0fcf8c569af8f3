/** The few functions that a page may need beside WebGL's. It gets only those that it calls. */

const sampling = `'precision highp float; uniform highp sampler2D image; uniform vec2 size;'`;
const texel = 'texture2D(image, gl_FragCoord.xy / size)';

const sources = {
  extension: `function extension(name) {
  const found = gl.getExtension(name);
  if (!found) report('This browser lacks ' + name + ', which the captured page had switched on.');
  return found;
}`,

  data: `// The bytes of one of the blocks at the end of this file.
function data(id) {
  const text = atob(document.getElementById(id).textContent);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes.buffer;
}`,

  link: `function link(program, vertexSource, fragmentSource) {
  const shaders = [[gl.VERTEX_SHADER, vertexSource], [gl.FRAGMENT_SHADER, fragmentSource]].map(([type, source]) => {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return shader;
  });
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
    report('A program did not link. ' + shaders.map((shader) => gl.getShaderInfoLog(shader)).join('') + gl.getProgramInfoLog(program));
  }
  for (const shader of shaders) {
    gl.detachShader(program, shader);
    gl.deleteShader(shader);
  }
}`,

  paint: `// Renderbuffers, depth and stencil cannot be uploaded, so what they held before the frame is drawn into them.
function paint(width, height, fragmentSource, draw, positions = new Float32Array([-1, -1, 0, 3, -1, 0, -1, 3, 0])) {
  const program = gl.createProgram();
  const head = fragmentSource.startsWith('#version') ? '#version 300 es\\nin' : 'attribute';
  gl.bindAttribLocation(program, 0, 'position');
  link(program, head + ' vec3 position; void main() { gl_Position = vec4(position, 1.0); gl_PointSize = 1.0; }', fragmentSource);
  gl.useProgram(program);
  gl.uniform2f(gl.getUniformLocation(program, 'size'), width, height);
  const buffer = gl.createBuffer();
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.bufferData(gl.ARRAY_BUFFER, positions, gl.STATIC_DRAW);
  gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  gl.viewport(0, 0, width, height);
  gl.disable(gl.DITHER);
  draw(program);
  gl.enable(gl.DITHER);
  gl.disableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
  gl.deleteBuffer(buffer);
  gl.useProgram(null);
  gl.deleteProgram(program);
}`,

  withTexture: `function withTexture(width, height, [internalFormat, format, type, texels], work) {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, internalFormat, width, height, 0, format, type, texels);
  for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(gl.TEXTURE_2D, name, gl.NEAREST);
  for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, name, gl.CLAMP_TO_EDGE);
  work(texture);
  gl.deleteTexture(texture);
}`,

  paintColor: `function paintColor(width, height, ...upload) {
  const shader = ${sampling} +
    'void main() { gl_FragColor = ${texel}; }';
  withTexture(width, height, upload, () => paint(width, height, shader, () => gl.drawArrays(gl.TRIANGLES, 0, 3)));
}`,

  blitColor: `function blitColor(width, height, ...upload) {
  withTexture(width, height, upload, (texture) => {
    const source = gl.createFramebuffer();
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, source);
    gl.framebufferTexture2D(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    gl.deleteFramebuffer(source);
  });
}`,

  paintDepth: `function paintDepth(width, height, depths) {
  gl.colorMask(false, false, false, false);
  gl.enable(gl.DEPTH_TEST);
  gl.depthFunc(gl.ALWAYS);
  if (gl.texStorage2D) {
    const shader = '#version 300 es\\n' + ${sampling} +
      'void main() { gl_FragDepth = texture(image, gl_FragCoord.xy / size).r; }';
    const draw = () => gl.drawArrays(gl.TRIANGLES, 0, 3);
    withTexture(width, height, [gl.R32F, gl.RED, gl.FLOAT, depths], () => paint(width, height, shader, draw));
  } else {
    const points = new Float32Array(depths.length * 3);
    depths.forEach((depth, at) => {
      points.set([(((at % width) + 0.5) / width) * 2 - 1, ((Math.floor(at / width) + 0.5) / height) * 2 - 1, depth * 2 - 1], at * 3);
    });
    paint(width, height, 'void main() { gl_FragColor = vec4(0.0); }', () => gl.drawArrays(gl.POINTS, 0, depths.length), points);
  }
  gl.depthFunc(gl.LESS);
  gl.disable(gl.DEPTH_TEST);
  gl.colorMask(true, true, true, true);
}`,

  paintStencil: `function paintStencil(width, height, values) {
  const shader = ${sampling} + 'uniform float bit;' +
    'void main() { if (mod(floor((${texel}.r * 255.0 + 0.5) / bit), 2.0) < 0.5) discard; gl_FragColor = vec4(0.0); }';
  const drawBits = (program) => {
    for (const bit of [1, 2, 4, 8, 16, 32, 64, 128]) {
      gl.stencilMask(bit);
      gl.uniform1f(gl.getUniformLocation(program, 'bit'), bit);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    }
  };
  gl.clear(gl.STENCIL_BUFFER_BIT);
  gl.colorMask(false, false, false, false);
  gl.enable(gl.STENCIL_TEST);
  gl.stencilFunc(gl.ALWAYS, 255, 255);
  gl.stencilOp(gl.KEEP, gl.KEEP, gl.REPLACE);
  withTexture(width, height, [gl.LUMINANCE, gl.LUMINANCE, gl.UNSIGNED_BYTE, values], () => paint(width, height, shader, drawBits));
  gl.stencilMask(0xffffffff);
  gl.stencilOp(gl.KEEP, gl.KEEP, gl.KEEP);
  gl.stencilFunc(gl.ALWAYS, 0, 0xffffffff);
  gl.disable(gl.STENCIL_TEST);
  gl.colorMask(true, true, true, true);
}`,
};

export type Helper = keyof typeof sources;
export const helperNames = Object.keys(sources) as Helper[];

/** The source of these helpers, and of those that they call. */
export function helperSources(called: Iterable<Helper>): string[] {
  const needed = new Set(called);
  for (const name of needed)
    for (const other of helperNames) if (sources[name].includes(` ${other}(`)) needed.add(other);
  return helperNames.filter((name) => needed.has(name)).map((name) => sources[name]);
}
