// Frames that depend on what was made, drawn or set before them.
import { describe, expect, test } from 'vitest';
import {
  bindCoveringTriangle,
  buildProgram,
  drawTriangle,
  expectExact,
  livePixels,
  newContext,
  newFramebuffer,
  newTexture,
  record,
  replay,
  showGradient,
  showTexture,
  startRecording,
  useFragment,
  variedBytes,
} from '../support/record.ts';

const passThrough = 'attribute vec2 position; void main() { gl_Position = vec4(position, 0.0, 1.0); }';

describe.each([1, 2] as const)('WebGL%i', (version) => {
  test('a ping-pong simulation that runs on while the capture is read', () => {
    const gl = newContext(version);
    bindCoveringTriangle(gl);
    const show = useFragment(gl, showTexture);
    const advance = useFragment(
      gl,
      'uniform sampler2D image; void main() { gl_FragColor = fract(texture2D(image, fract(uv + 0.07)).gbar + 0.1); }',
    );
    const sides = [1, 2].map((seed) => {
      const texture = newTexture(gl, 32, variedBytes(4096, seed));
      return { texture, framebuffer: newFramebuffer(gl, texture) };
    });
    const frame = () => {
      for (const [program, isLast] of [[advance], [advance], [advance], [show, true]] as const) {
        gl.useProgram(program);
        gl.bindTexture(gl.TEXTURE_2D, sides[0].texture);
        gl.bindFramebuffer(gl.FRAMEBUFFER, isLast ? null : sides[1].framebuffer);
        drawTriangle(gl);
        if (!isLast) sides.reverse();
      }
    };
    frame();
    const recording = startRecording(gl);
    frame();
    const recorded = recording.stop()!;
    const shown = livePixels(gl);
    frame();
    frame();
    expect(livePixels(gl)).not.toEqual(shown);
    expect(replay(recorded.finishNow()).finalImage()).toEqual(shown);
  });

  test('a preserved drawing buffer keeps its trails', async () => {
    const gl = newContext(version, { preserveDrawingBuffer: true, depth: false });
    document.body.append(gl.canvas as HTMLCanvasElement);
    bindCoveringTriangle(gl);
    useFragment(gl, showGradient);
    gl.viewport(0, 0, 20, 20);
    drawTriangle(gl);
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    const capture = record(gl, () => {
      gl.viewport(12, 12, 20, 20);
      drawTriangle(gl);
    });
    (gl.canvas as HTMLCanvasElement).remove();
    expectExact(gl, capture);
  });

  test('the browser blanks a drawing buffer that is not preserved between two captured frames', async () => {
    const gl = newContext(version);
    document.body.append(gl.canvas as HTMLCanvasElement);
    bindCoveringTriangle(gl);
    useFragment(gl, showGradient);
    const recording = startRecording(gl);
    for (const corner of [0, 12]) {
      await new Promise(requestAnimationFrame);
      recording.nextFrame();
      gl.viewport(corner, corner, 20, 20);
      drawTriangle(gl);
    }
    (gl.canvas as HTMLCanvasElement).remove();
    expectExact(gl, recording.stop()!.finishNow());
  });

  test.each(['detached', 'deleted', 'changed', 'recompiled'])('a program whose shaders were %s', (fate) => {
    const gl = newContext(version);
    bindCoveringTriangle(gl);
    const program = useFragment(gl, showGradient);
    for (const shader of gl.getAttachedShaders(program)!) {
      if (fate === 'detached' || fate === 'deleted') gl.detachShader(program, shader);
      else gl.shaderSource(shader, 'nonsense');
      if (fate === 'deleted') gl.deleteShader(shader);
      if (fate === 'recompiled') gl.compileShader(shader);
    }
    expectExact(
      gl,
      record(gl, () => drawTriangle(gl)),
    );
  });

  test('uniforms that were set once, long ago', () => {
    const gl = newContext(version);
    bindCoveringTriangle(gl);
    const program = useFragment(
      gl,
      `struct Light { vec2 at; bool on; }; uniform Light lights[2]; uniform mat2 turn; uniform ivec2 steps[3];
      void main() { gl_FragColor = vec4(turn * uv + lights[1].at, lights[1].on ? float(steps[2].y) / 9.0 : 0.0, 1.0); }`,
    );
    const at = (name: string) => gl.getUniformLocation(program, name);
    gl.uniform2f(at('lights[1].at'), 0.1, 0.2);
    gl.uniform1i(at('lights[1].on'), 1);
    gl.uniformMatrix2fv(at('turn'), false, [0.5, 0.1, 0.2, 0.6]);
    gl.uniform2iv(at('steps[1]'), [1, 2, 3, 4]);
    const capture = record(gl, () => {
      drawTriangle(gl);
      gl.uniform2iv(at('steps[2]'), [0, 9]);
    });
    expectExact(gl, capture);
  });

  test('a program that failed to link fails in the replay too', () => {
    const gl = newContext(version);
    const broken = buildProgram(
      gl,
      passThrough.replace('void', 'attribute vec2 shift; void').replace('(position', '(position + shift'),
      'void main() { gl_FragColor = vec4(1.0); }',
    );
    gl.bindAttribLocation(broken, 0, 'shift');
    gl.linkProgram(broken);
    const capture = record(gl, () => gl.useProgram(broken));
    expect([...replay(capture).errors()]).toEqual([[0, gl.getError()]]);
  });

  test.each([48, 20.7])('a canvas that is given the size %s in mid-capture', (size) => {
    const gl = newContext(version, { preserveDrawingBuffer: true });
    bindCoveringTriangle(gl);
    useFragment(gl, showGradient);
    const capture = record(gl, () => {
      drawTriangle(gl);
      gl.canvas.width = size;
      gl.viewport(2.5, 3.5, size / 2, size / 3);
      drawTriangle(gl);
    });
    expect(capture.finalImage!.width).toBe(Math.floor(size));
    expectExact(gl, capture);
  });

  test('a depth buffer from before the frame hides what the frame draws behind it', () => {
    const gl = newContext(version);
    bindCoveringTriangle(gl);
    const show = useFragment(gl, showTexture);
    const gradient = useFragment(gl, showGradient);
    const texture = newTexture(gl, 32);
    newFramebuffer(gl, texture);
    gl.bindRenderbuffer(gl.RENDERBUFFER, gl.createRenderbuffer());
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT16, 32, 32);
    gl.framebufferRenderbuffer(
      gl.FRAMEBUFFER,
      gl.DEPTH_ATTACHMENT,
      gl.RENDERBUFFER,
      gl.getParameter(gl.RENDERBUFFER_BINDING),
    );
    gl.enable(gl.DEPTH_TEST);
    gl.uniform1f(gl.getUniformLocation(gradient, 'slope'), 0.5);
    drawTriangle(gl);
    const capture = record(gl, () => {
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.uniform1f(gl.getUniformLocation(gradient, 'slope'), -0.5);
      drawTriangle(gl);
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
      gl.useProgram(show);
      drawTriangle(gl);
    });
    expectExact(gl, capture);
  });
});

test('several targets, of which the frame redraws only one', () => {
  const gl = newContext(2);
  bindCoveringTriangle(gl);
  const show = useFragment(
    gl,
    'uniform sampler2D a, b; void main() { gl_FragColor = 0.5 * (texture2D(a, uv) + texture2D(b, uv.yx)); }',
  );
  gl.uniform1i(gl.getUniformLocation(show, 'b'), 1);
  const fill = useFragment(
    gl,
    `uniform float blue; layout(location = 0) out vec4 a; layout(location = 1) out vec4 b;
    void main() { a = vec4(uv, blue, 1); b = vec4(blue, uv, 1); }`,
  );
  const textures = [0, 1].map((unit) => (gl.activeTexture(gl.TEXTURE0 + unit), newTexture(gl, 32)));
  newFramebuffer(gl, ...textures);
  gl.drawBuffers([gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1]);
  drawTriangle(gl);
  gl.drawBuffers([gl.NONE, gl.COLOR_ATTACHMENT1]);
  const capture = record(gl, () => {
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.uniform1f(gl.getUniformLocation(fill, 'blue'), 0.7);
    drawTriangle(gl);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.useProgram(show);
    drawTriangle(gl);
  });
  expectExact(gl, capture);
});

describe('a multisampled renderbuffer', () => {
  function scene() {
    const gl = newContext(2);
    bindCoveringTriangle(gl);
    gl.bufferSubData(gl.ARRAY_BUFFER, 0, Float32Array.of(-0.9, -0.7, 0.8, -0.2, 0.1, 0.9));
    useFragment(gl, showGradient);
    const [framebuffer, renderbuffer] = [newFramebuffer(gl), gl.createRenderbuffer()];
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, gl.RGBA8, 32, 32);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, renderbuffer);
    drawTriangle(gl);
    const resolve = () => {
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
      gl.blitFramebuffer(0, 0, 32, 32, 0, 0, 32, 32, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    };
    return { gl, resolve };
  }

  test('that the frame clears replays exactly', () => {
    const { gl, resolve } = scene();
    const capture = record(gl, () => {
      gl.clear(gl.COLOR_BUFFER_BIT);
      drawTriangle(gl);
      resolve();
    });
    expectExact(gl, capture);
  });

  test('whose earlier samples the frame uses says that they could not be had', () => {
    const { gl, resolve } = scene();
    const capture = record(gl, resolve);
    expect(capture.gaps.map(({ message }) => message).join()).toMatch(/multisampled/);
    expect(replay(capture).finalImage()).toEqual(livePixels(gl));
  });
});

test('particles that transform feedback moves between two buffers', () => {
  const gl = newContext(2);
  buildProgram(
    gl,
    `#version 300 es
    in vec2 position; out vec2 moved;
    void main() { moved = mat2(0.8, 0.6, -0.6, 0.8) * position; gl_Position = vec4(moved, 0, 1); gl_PointSize = 3.0; }`,
    '#version 300 es\nout lowp vec4 color; void main() { color = vec4(1); }',
    (program) => {
      gl.transformFeedbackVaryings(program, ['moved'], gl.INTERLEAVED_ATTRIBS);
      gl.linkProgram(program);
      gl.useProgram(program);
    },
  );
  const buffers = [0, 1].map(() => bindCoveringTriangle(gl));
  gl.bufferData(gl.ARRAY_BUFFER, Float32Array.of(0.1, 0.7, -0.4, 0.2, 0.9, 0), gl.DYNAMIC_COPY);
  const step = () => {
    buffers.reverse();
    gl.bindBuffer(gl.ARRAY_BUFFER, buffers[0]);
    gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, buffers[1]);
    gl.beginTransformFeedback(gl.POINTS);
    gl.drawArrays(gl.POINTS, 0, 3);
    gl.endTransformFeedback();
  };
  step();
  const capture = record(gl, () => {
    gl.clear(gl.COLOR_BUFFER_BIT);
    for (let count = 0; count < 3; count++) step();
  });
  expectExact(gl, capture);
});

test('a padded uniform block, bound at an offset', () => {
  const gl = newContext(2);
  bindCoveringTriangle(gl);
  const program = useFragment(
    gl,
    `layout(std140) uniform Look { float gain; vec3 bias; mat3 mixer; float steps[2]; }; out vec4 color;
    void main() { color = vec4(gain * (mixer * vec3(uv, steps[1])) + bias * 0.2, 1); }`,
  );
  const offset = 2 * gl.getParameter(gl.UNIFORM_BUFFER_OFFSET_ALIGNMENT);
  const buffer = gl.createBuffer();
  gl.bindBuffer(gl.UNIFORM_BUFFER, buffer);
  gl.bufferData(
    gl.UNIFORM_BUFFER,
    Float32Array.from(variedBytes(offset + 64), (byte) => byte / 255),
    gl.STATIC_DRAW,
  );
  gl.uniformBlockBinding(program, 0, 3);
  gl.bindBufferRange(gl.UNIFORM_BUFFER, 3, buffer, offset, 112);
  const capture = record(gl, () => {
    drawTriangle(gl);
    gl.bufferSubData(gl.UNIFORM_BUFFER, offset, Float32Array.of(0));
  });
  expectExact(gl, capture);
});

test('multi-draws, with base vertices and instances', () => {
  const gl = newContext(2);
  const multi = gl.getExtension('WEBGL_multi_draw')!;
  const based = gl.getExtension('WEBGL_multi_draw_instanced_base_vertex_base_instance');
  bindCoveringTriangle(gl);
  gl.bufferData(
    gl.ARRAY_BUFFER,
    Float32Array.from(variedBytes(24), (byte) => byte / 128 - 1),
    gl.STATIC_DRAW,
  );
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, Uint8Array.of(0, 1, 2, 2, 0, 3), gl.STATIC_DRAW);
  useFragment(gl, showGradient);
  const capture = record(gl, () => {
    multi.multiDrawArraysWEBGL(gl.TRIANGLES, Int32Array.of(9, 0, 4), 1, [3, 3], 0, 2);
    const lists = [[3, 3], 0, gl.UNSIGNED_BYTE, [0, 3], 0, [1, 2], 0, [0, 5, 8], 1, [0, 0], 0];
    based.multiDrawElementsInstancedBaseVertexBaseInstanceWEBGL(gl.TRIANGLES, ...lists, 2);
  });
  expectExact(gl, capture);
});

test('depth-only and integer targets have recorded pictures', () => {
  const gl = newContext(2);
  bindCoveringTriangle(gl);
  const program = useFragment(gl, 'out uvec4 id; void main() { id = uvec4(uv * 1000.0, 7, 1); }');
  gl.uniform1f(gl.getUniformLocation(program, 'slope'), 0.5);
  gl.enable(gl.DEPTH_TEST);
  const framebuffers = [
    [gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT],
    [gl.RGBA16UI, gl.COLOR_ATTACHMENT0],
  ].map(([format, point]) => {
    const [framebuffer, texture] = [newFramebuffer(gl), newTexture(gl)];
    gl.texStorage2D(gl.TEXTURE_2D, 1, format, 32, 32);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, point, gl.TEXTURE_2D, texture, 0);
    return framebuffer;
  });
  const { pictures } = record(gl, () => {
    for (const framebuffer of framebuffers) {
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
      drawTriangle(gl);
    }
  });
  expect(pictures.map(({ attachment }) => attachment)).toEqual([gl.DEPTH_ATTACHMENT, gl.COLOR_ATTACHMENT0]);
  for (const { image } of pictures) expect(new Set(image.rgba).size).toBeGreaterThan(20);
});
