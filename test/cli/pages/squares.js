/** Gives a function that clears to blue, then draws `count` squares along the diagonal: red, then green ones. */
function squares(canvas, count) {
  const gl = canvas.getContext('webgl2', { antialias: false });
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, 'uniform float at; void main() { gl_Position = vec4(at, -at, 0, 1); gl_PointSize = 8.; }'],
    [gl.FRAGMENT_SHADER, 'uniform highp float at; void main() { gl_FragColor = vec4(at < -.6, at > -.6, 0, 1); }'],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.clearColor(0, 0, 1, 1);
  const at = gl.getUniformLocation(program, 'at');
  return () => {
    gl.clear(gl.COLOR_BUFFER_BIT);
    for (let index = 0; index < count; index++) {
      gl.uniform1f(at, -0.75 + index / 4);
      gl.drawArrays(gl.POINTS, 0, 1);
    }
  };
}

function loop(draw) {
  requestAnimationFrame(() => {
    draw();
    loop(draw);
  });
}

Object.assign(globalThis, { squares, loop });
