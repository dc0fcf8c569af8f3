// A test asserts the line and column of the two calls below.
const gl = (window.gl = document.createElement('canvas').getContext('webgl2')!);

function drawTheSky(): void {
  gl.clear(gl.COLOR_BUFFER_BIT);
}

function renderEverything(): void {
  requestAnimationFrame(renderEverything);
  drawTheSky();
}

renderEverything();
