// What the API's test pages and workers draw with. Each paint has a tag, so a test can tell which ones were captured.
Object.assign(globalThis, {
  newGl(canvas = document.body.appendChild(document.createElement('canvas')), type = 'webgl2') {
    canvas.width = canvas.height = 8;
    return canvas.getContext(type, { antialias: false });
  },

  paint(gl, tag) {
    gl.clearColor(tag / 255, 0, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
  },

  tagsOf: (capture) =>
    capture.commands
      .filter((command) => command.name === 'clearColor')
      .map((command) => Math.round(255 * (command.commandArguments ?? command.args)[0])),

  namesOf: (capture) => capture.commands.map((command) => command.name),

  loop(callback, request = (next) => requestAnimationFrame(next)) {
    const frame = () => {
      request(frame);
      callback();
    };
    request(frame);
  },

  // Bound before any tool loads, so that a test can count frames while the page is paused.
  nativeFrame: requestAnimationFrame.bind(globalThis),

  async displayFrames(count) {
    for (let frame = 0; frame < count; frame++) await new Promise(globalThis.nativeFrame);
    await new Promise((resolve) => setTimeout(resolve));
  },

  async until(condition) {
    while (!condition()) await new Promise((resolve) => setTimeout(resolve, 10));
  },

  next: (event) => new Promise((resolve) => event.add(resolve)),

  newProgram(gl, heading = '') {
    const program = gl.createProgram();
    const sources = [
      [gl.VERTEX_SHADER, 'void main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 4.0; }'],
      [gl.FRAGMENT_SHADER, 'void main() { gl_FragColor = vec4(1); }'],
    ];
    for (const [type, source] of sources) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, heading + source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    return program;
  },
});
