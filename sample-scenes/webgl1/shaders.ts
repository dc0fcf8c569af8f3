export const lit: [string, string] = [
  `attribute vec3 position;
attribute vec3 normal;
attribute vec2 uv;
uniform mat4 viewProjection;
uniform mat4 model;
varying vec3 vNormal;
varying vec2 vUv;

void main() {
  vNormal = (model * vec4(normal, 0.0)).xyz;
  vUv = uv;
  gl_Position = viewProjection * model * vec4(position, 1.0);
}`,
  `precision mediump float;
uniform sampler2D pattern;
uniform vec3 tint;
varying vec3 vNormal;
varying vec2 vUv;

void main() {
  vec3 normal = normalize(vNormal);
  vec3 light = normalize(vec3(0.4, 0.7, 0.6));
  float shine = pow(max(reflect(-light, normal).z, 0.0), 24.0);
  vec3 albedo = tint * texture2D(pattern, vUv).rgb;
  gl_FragColor = vec4(albedo * (0.3 + 0.8 * max(dot(normal, light), 0.0)) + 0.5 * shine, 1.0);
}`,
];

export const vignette: [string, string] = [
  `attribute vec2 position;
varying vec2 vUv;

void main() {
  vUv = position * 0.5 + 0.5;
  gl_Position = vec4(position, 0.0, 1.0);
}`,
  `precision mediump float;
uniform sampler2D scene;
varying vec2 vUv;

void main() {
  float shade = 1.0 - 0.8 * smoothstep(0.3, 0.8, distance(vUv, vec2(0.5)));
  gl_FragColor = vec4(texture2D(scene, vUv).rgb * shade, 1.0);
}`,
];
