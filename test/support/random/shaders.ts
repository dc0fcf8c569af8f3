/** Programs that between them use every kind of input. Every uniform changes the picture, and zeros still paint. */
export interface ProgramSource {
  version: 1 | 2;
  vertex: string;
  fragment: string;
  /** The names to take locations for, each with the function that sets it. */
  uniforms: Record<string, string>;
  samplers?: Record<string, 'TEXTURE_2D' | 'TEXTURE_CUBE_MAP' | 'TEXTURE_3D' | 'TEXTURE_2D_ARRAY'>;
  varyings?: string[];
  hasBlock?: true;
}

const vertex100 = `attribute vec2 position; attribute vec4 color; uniform mat2 turn; uniform float depth; varying vec4 shade;
void main() { shade = color; gl_PointSize = 3.0; gl_Position = vec4(position + 0.1 * (turn * position), depth * 0.5, 1.0); }`;

export const programSources: ProgramSource[] = [
  {
    version: 1,
    vertex: vertex100,
    fragment: `precision highp float; varying vec4 shade; uniform vec4 tint; uniform vec3 lights[3]; uniform bool flip;
      uniform ivec2 steps; struct Fog { float amount; mat3 mixer; }; uniform Fog fog[2]; uniform mat4 grade;
      void main() {
        vec3 light = lights[0] + 0.5 * lights[1] + 0.25 * lights[2] + fog[1].amount * 0.3 + fog[0].mixer * shade.rgb * 0.2;
        vec4 sum = abs(shade) + 0.3 * tint + 0.2 * vec4(light, float(steps.x + steps.y)) + 0.1 * (grade * shade);
        gl_FragColor = fract(flip ? sum.gbra : sum) * 0.8 + 0.2;
      }`,
    uniforms: {
      ...{ turn: 'uniformMatrix2fv', depth: 'uniform1f', tint: 'uniform4f', flip: 'uniform1i', steps: 'uniform2iv' },
      ...{ lights: 'uniform3fv', 'lights[1]': 'uniform3fv', 'lights[2]': 'uniform3f', grade: 'uniformMatrix4fv' },
      ...{ 'fog[1].amount': 'uniform1fv', 'fog[0].mixer': 'uniformMatrix3fv', absent: 'uniform1f' },
    },
  },
  {
    version: 1,
    vertex: vertex100,
    fragment: `precision highp float; varying vec4 shade; uniform sampler2D maps[2]; uniform samplerCube sky;
      void main() {
        vec4 sum = texture2D(maps[0], shade.xy) + 0.5 * texture2D(maps[1], shade.zw * 2.0) + 0.5 * textureCube(sky, shade.xyz + 0.01);
        gl_FragColor = 0.4 * sum + 0.2 * abs(shade);
      }`,
    uniforms: { turn: 'uniformMatrix2fv', depth: 'uniform1f', maps: 'uniform1iv' },
    samplers: { 'maps[0]': 'TEXTURE_2D', 'maps[1]': 'TEXTURE_2D', sky: 'TEXTURE_CUBE_MAP' },
  },
  {
    version: 2,
    vertex: `#version 300 es
      in vec2 position; in vec4 color; out vec4 shade; uniform mat2x3 bend; uniform uvec2 counts[2];
      layout(std140) uniform Look { float gain; vec3 bias; layout(row_major) mat2x3 skew; int level[2]; };
      void main() {
        shade = color * (1.0 + gain) + vec4(bias + skew * position + bend * position, float(counts[0].x + counts[1].y) + float(level[1] & 1)) * 0.1;
        gl_PointSize = 2.0;
        gl_Position = vec4(position + 0.05 * float(gl_InstanceID), 0.0, 1.0);
      }`,
    fragment: `#version 300 es
      precision highp float; in vec4 shade; layout(location = 0) out vec4 first; layout(location = 1) out vec4 second;
      uniform highp sampler3D volume; uniform highp sampler2DArray layers;
      void main() { first = 0.6 * abs(shade) + 0.2 * (texture(volume, shade.xyz) + texture(layers, shade.xyz)); second = first.gbra; }`,
    uniforms: { bend: 'uniformMatrix2x3fv', counts: 'uniform2uiv', 'counts[1]': 'uniform2ui' },
    samplers: { volume: 'TEXTURE_3D', layers: 'TEXTURE_2D_ARRAY' },
    varyings: ['shade'],
    hasBlock: true,
  },
];
