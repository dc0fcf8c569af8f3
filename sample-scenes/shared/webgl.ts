import { named } from './debugging.ts';

type Gl = WebGLRenderingContext | WebGL2RenderingContext;

export interface Program {
  program: WebGLProgram;
  uniform(name: string): WebGLUniformLocation | null;
}

export function createProgram(
  gl: Gl,
  name: string,
  [vertex, fragment]: [string, string],
  beforeLink?: (program: WebGLProgram) => void,
): Program {
  const program = named(gl.createProgram(), name);
  const stages = new Map<number, string>().set(gl.VERTEX_SHADER, vertex).set(gl.FRAGMENT_SHADER, fragment);
  const logs = [...stages].map(([type, source]) => {
    const shader = gl.createShader(type)!;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return gl.getShaderInfoLog(shader);
  });
  beforeLink?.(program);
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
    throw new Error(`The program "${name}" did not link: ${gl.getProgramInfoLog(program)}\n${logs.join('')}`);
  }
  const locations = new Map<string, WebGLUniformLocation | null>();
  for (let index = 0; index < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); index++) {
    const uniform = gl.getActiveUniform(program, index)!.name;
    locations.set(uniform, gl.getUniformLocation(program, uniform));
  }
  return { program, uniform: (uniform) => locations.get(uniform) ?? null };
}

/** Leaves the new buffer bound. */
export function createBuffer(gl: Gl, name: string, target: number, data: BufferSource, usage?: number): WebGLBuffer {
  const buffer = named(gl.createBuffer(), name);
  gl.bindBuffer(target, buffer);
  gl.bufferData(target, data, usage ?? gl.STATIC_DRAW);
  return buffer;
}

/** An empty texture of the canvas's size. Leaves it bound. */
export function createTarget(gl: Gl, name: string): WebGLTexture {
  const texture = named(gl.createTexture(), name);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.canvas.width, gl.canvas.height, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  return texture;
}

/** A ring with a round section. Each vertex is a position, a normal and texture coordinates: 8 floats. */
export function torus(
  thickness: number,
  around = 48,
  across = 16,
): { vertices: Float32Array<ArrayBuffer>; indices: Uint16Array<ArrayBuffer> } {
  const vertices: number[] = [];
  const indices: number[] = [];
  for (let i = 0; i <= around; i++) {
    for (let j = 0; j <= across; j++) {
      const [u, v] = [(i / around) * 2 * Math.PI, (j / across) * 2 * Math.PI];
      const normal = [Math.cos(u) * Math.cos(v), Math.sin(u) * Math.cos(v), Math.sin(v)];
      const position = [Math.cos(u), Math.sin(u), 0].map((centre, axis) => centre + thickness * normal[axis]);
      vertices.push(...position, ...normal, (3 * i) / around, j / across);
      const here = i * (across + 1) + j;
      const next = here + across + 1;
      if (i < around && j < across) indices.push(here, next, here + 1, here + 1, next, next + 1);
    }
  }
  return { vertices: new Float32Array(vertices), indices: new Uint16Array(indices) };
}

/** A 16:9 perspective view of the origin from `distance` along the z axis. */
export function camera(distance: number): Float32Array<ArrayBuffer> {
  const [near, far, zoom] = [0.5, 50, 2.4];
  const depth = (far + near) / (near - far);
  const columns = [
    [(zoom * 9) / 16, 0, 0, 0],
    [0, zoom, 0, 0],
    [0, 0, depth, -1],
    [0, 0, (2 * far * near) / (near - far), 0],
  ];
  return DOMMatrix.fromFloat32Array(new Float32Array(columns.flat())).translate(0, 0, -distance).toFloat32Array();
}
