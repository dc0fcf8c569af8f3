export const shaders: [string, string] = [
  `#version 300 es
layout(location = 0) in vec2 uv;
uniform mat4 viewProjection;
uniform mat4 model;
uniform float breeze;
out vec2 vUv;
out float vLight;

void main() {
  float phase = uv.x * 7.0 + uv.y * 1.5;
  vec3 position = vec3((uv - 0.5) * vec2(2.4, 1.6), breeze * uv.x * sin(phase));
  vUv = uv;
  vLight = 0.85 + 0.15 * cos(phase);
  gl_Position = viewProjection * model * vec4(position, 1.0);
}`,
  `#version 300 es
precision mediump float;
uniform sampler2D cloth;
uniform vec3 sunlight;
uniform float cutoff;
in vec2 vUv;
in float vLight;
out vec4 color;

void main() {
  vec4 albedo = texture(cloth, vUv);
  if (albedo.a < cutoff) discard;
  color = vec4(albedo.rgb * sunlight * vLight, 1.0);
}`,
];

/** A square of `cells` by `cells`, from 0 to 1. Its triangles are counter-clockwise. */
export function grid(cells: number): { points: Float32Array<ArrayBuffer>; indices: Uint16Array<ArrayBuffer> } {
  const points: number[] = [];
  const indices: number[] = [];
  for (let y = 0; y <= cells; y++) {
    for (let x = 0; x <= cells; x++) {
      const here = y * (cells + 1) + x;
      const above = here + cells + 1;
      points.push(x / cells, y / cells);
      if (x < cells && y < cells) indices.push(here, here + 1, above, above, here + 1, above + 1);
    }
  }
  return { points: new Float32Array(points), indices: new Uint16Array(indices) };
}
