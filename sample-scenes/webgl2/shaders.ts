const header = `#version 300 es
precision highp float;
`;

const frameBlock = `layout(std140) uniform Frame {
  mat4 viewProjection;
  float timeStep;
};`;

const twoTargets = `layout(location = 0) out vec4 color;
layout(location = 1) out vec4 emission;`;

export const move: [string, string] = [
  `${header}${frameBlock}
layout(location = 0) in vec3 position;
out vec3 moved;

void main() {
  float angle = timeStep * 2.0 / length(position.xz);
  moved = position;
  moved.xz = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * position.xz;
}`,
  `${header}void main() {}`,
];

export const sparks: [string, string] = [
  `${header}${frameBlock}
layout(location = 0) in vec3 position;
out vec3 tint;

void main() {
  tint = mix(vec3(1.0, 0.7, 0.3), vec3(0.3, 0.6, 1.0), smoothstep(2.0, 3.8, length(position)));
  gl_Position = viewProjection * vec4(position, 1.0);
  gl_PointSize = 2.0;
}`,
  `${header}in vec3 tint;
${twoTargets}

void main() {
  color = vec4(tint, 1.0);
  emission = vec4(tint, 1.0);
}`,
];

export const rings: [string, string] = [
  `${header}${frameBlock}
layout(std140) uniform Ring {
  mat4 model;
  vec3 albedo;
  float brightness;
};
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
out vec3 vNormal;
out vec4 material;

void main() {
  vNormal = mat3(model) * normal;
  material = vec4(albedo, brightness);
  gl_Position = viewProjection * model * vec4(position, 1.0);
}`,
  `${header}in vec3 vNormal;
in vec4 material;
${twoTargets}

void main() {
  float light = max(dot(normalize(vNormal), normalize(vec3(0.3, 0.8, 0.5))), 0.0);
  color = vec4(material.rgb * (0.25 + 0.75 * light) + 0.4 * pow(light, 40.0), 1.0);
  emission = vec4(material.rgb * material.a, 1.0);
}`,
];

export const compose: [string, string] = [
  `${header}out vec2 uv;

void main() {
  uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);
}`,
  `${header}uniform sampler2D colorMap;
uniform sampler2D emissionMap;
in vec2 uv;
out vec4 color;

void main() {
  vec3 halo = textureLod(emissionMap, uv, 3.0).rgb;
  color = vec4(texture(colorMap, uv).rgb + 0.7 * halo, 1.0);
}`,
];
