import { describe, expect, test } from 'vitest';
import { analyse } from '../../analysis/frame.ts';
import { GL } from '../../gl/constants.ts';
import { drawIds, quadFragment, quadPainter } from '../../test/support/quads.ts';
import { newContext, record, replay } from '../../test/support/record.ts';
import { Replayer } from '../replayer.ts';
import { verify } from '../verify.ts';
import { applyEdits } from './edit.ts';
import { expressionValue } from './expression.ts';
import type { Edit } from './types.ts';

/** A frame of two draws, the left half and then the right, and a way to see both after edits. */
function twoHalves(gl: WebGL2RenderingContext, drawHalves: () => void) {
  const capture = record(gl, drawHalves);
  const [replayer, ids, stored] = [replay(capture), drawIds(capture), structuredClone(capture)];
  const edited = (...edits: Edit[]) => {
    const result = applyEdits(replayer, edits);
    const again = new Replayer(result.capture);
    const { rgba } = again.finalImage();
    const glErrors = again.errors().size;
    again.dispose();
    expect(capture).toEqual(stored);
    return { ...result, glErrors, halves: [0, 7].map((x) => [...rgba.subarray(x * 4, x * 4 + 3)].join(' ')) };
  };
  return { replayer, ids, edited, program: analyse(capture).drawDetails(ids[0]).program };
}

const halves = (paint) => () => {
  paint({ box: [0, 0, 4, 8], color: [10, 20, 30, 255] });
  paint({ box: [4, 0, 8, 8], color: [40, 50, 60, 255] });
};

describe.each([1, 2] as const)('WebGL%i', (version) => {
  test('edits shaders, uniforms and state, and switches draws off', () => {
    const gl = newContext(version, {}, 8);
    const {
      edited,
      ids: [left, right],
      program,
      replayer,
    } = twoHalves(gl, halves(quadPainter(gl)));
    const shader = (from, to): Edit => ({
      kind: 'shader',
      program,
      stage: 'fragment',
      source: quadFragment.replace(from, to),
    });
    const red = { kind: 'uniform', command: left, name: 'color', value: [1, 0, 0, 1] } as const;

    expect(edited(red)).toMatchObject({ halves: ['255 0 0', '40 50 60'], errors: [], notes: [], glErrors: 0 });
    expect(edited({ ...red, everyDraw: true }).halves).toEqual(['255 0 0', '255 0 0']);
    const mixed = edited(
      shader('= color', '= color.bgra'),
      { kind: 'state', command: left, slots: { COLOR_WRITEMASK: [true, false, false, true], BLEND: true } },
      { kind: 'state', command: left, slots: { BLEND_SRC_RGB: GL.CONSTANT_COLOR, BLEND_COLOR: [0.5, 0, 0, 0] } },
    );
    expect(mixed).toMatchObject({ halves: ['15 0 0', '60 50 40'], glErrors: 0 });
    expect(mixed.capture.commands[mixed.ids[right]]).toBe(replayer.capture.commands[right]);

    const added = edited(shader(/varying([^]*)= color/, 'uniform vec4 tint[2]; varying$1= tint[1]'), {
      ...red,
      name: 'tint[1]',
    });
    expect(added).toMatchObject({
      halves: ['255 0 0', '0 0 0'],
      notes: [expect.stringContaining('no value for tint')],
    });
    expect(edited(shader('= color', '= colour'), { kind: 'skip', command: right })).toMatchObject({
      halves: ['10 20 30', '0 0 0'],
      errors: expect.arrayContaining([
        { program, stage: 'fragment', line: 5, message: "'colour' : undeclared identifier" },
      ]),
    });
    const unlinked = applyEdits(replayer, [shader(/vec2 uv([^]*)= color/, 'vec4 other$1= other')]);
    expect(unlinked.errors).toEqual([{ program, message: expect.stringContaining('other') }]);
    const refused = applyEdits(replayer, [
      { ...red, value: [1] },
      { ...red, name: 'absent' },
      { kind: 'state', command: left, slots: { DEPTH_FUNC: 5 } },
      { kind: 'state', command: left, slots: { CURRENT_PROGRAM: null } },
      { kind: 'skip', command: 0 },
    ]);
    expect(refused.notes).toHaveLength(5);
    expect(refused.capture.commands).toEqual(replayer.capture.commands);
  });

  test('gives the value of an expression at a pixel', () => {
    const lines = [
      'precision highp float; uniform vec4 color; uniform float discardBelow; uniform sampler2D image;',
      'float twice(float v) {',
      '  return v * 2.0;',
      '}',
      'void main() {',
      '  vec2 at = gl_FragCoord.xy, m = vec2(-1.2345678e-20, 3e30);',
      '  at.x = at.x + twice(10.0);',
      '  int total = 0;',
      '  for (int i = 0; i < 4; i++) total += i;',
      '  if (at.y < 1.0) total = -5; else total *= 2;',
      '  if (gl_FragCoord.x < discardBelow) discard;',
      '#ifdef ABSENT',
      '  total = 0;',
      '#endif',
      '  gl_FragColor = color; // the end',
      '}',
    ];
    const source = lines.join('\n');
    const gl = newContext(version, {}, 8);
    const essl3 = `#version 300 es\n${source.replace('image;', 'image; out vec4 result;').replace('gl_FragColor', 'result')}`;
    const paint = quadPainter(gl, version === 2 ? essl3 : source);
    const capture = record(gl, () => paint({ box: [0, 0, 6, 8], color: [255, 0, 0, 255], discardBelow: 2 }));
    const [replayer, [command]] = [replay(capture), drawIds(capture)];
    const ask = (line, expression, more = {}) =>
      expressionValue(replayer, { command, x: 3, y: 1, line: line + version - 1, expression, ...more });

    expect(ask(6, 'at')).toEqual({ status: 'value', glsl: 'vec2', value: [3.5, 6.5], discarded: false });
    expect(ask(6, 'm').value).toEqual([-1.2345678e-20, 3e30].map(Math.fround));
    expect([ask(7, 'at.x').value, ask(7, 'at.x', { column: 9 }).value]).toEqual([[23.5], [3.5]]);
    expect(ask(3, 'v').value).toEqual([10]);
    expect(ask(9, 'total')).toMatchObject({ glsl: 'int', value: [6] });
    expect(ask(10, 'total', { y: 7 }).value).toEqual([-5]);
    expect(ask(10, 'total').status).toBe('not-reached');
    expect(ask(11, 'gl_FragCoord.x < discardBelow', { x: 0 })).toMatchObject({
      glsl: 'bool',
      value: [1],
      discarded: true,
    });
    expect(ask(15, 'color', { x: 0 })).toMatchObject({
      status: 'not-reached',
      message: expect.stringContaining('discarded'),
    });
    expect(ask(15, 'mat2(1.0 / color.g, color.g / color.b, at)').value).toEqual([Infinity, NaN, 23.5, 6.5]);
    expect(ask(15, version === 2 ? 'result' : 'gl_FragColor').value).toEqual([1, 0, 0, 1]);
    expect(ask(1, 'discardBelow').value).toEqual([2]);
    expect(ask(13, 'total').message).toContain('preprocessor');
    expect(ask(6, 'at', { x: 7 }).status).toBe('not-covered');
    expect(ask(8, 'absent').message).toContain('undeclared identifier');
    expect(ask(8, 'image').message).toContain('no scalar, vector or matrix');
    expect(verify(replayer).matches).toBe(true);
  });
});

test('edits members of a uniform block, and leaves its buffer as it was for the next draw', () => {
  const gl = newContext(2, {}, 8);
  const fragment = `#version 300 es
    precision highp float; out vec4 result;
    layout(std140) uniform Look { float pad; layout(row_major) mat2 mix2; float gain[2]; } look;
    void main() { result = vec4(look.mix2[1][0], look.gain[0], look.gain[1], 1.0); }`;
  const paint = quadPainter(gl, fragment);
  gl.uniformBlockBinding(paint.program, 0, 3);
  gl.bindBuffer(gl.UNIFORM_BUFFER, gl.createBuffer());
  gl.bufferData(gl.UNIFORM_BUFFER, new Float32Array(128).fill(0.2), gl.STATIC_DRAW);
  gl.bindBufferRange(gl.UNIFORM_BUFFER, 3, gl.getParameter(gl.UNIFORM_BUFFER_BINDING), 256, 128);
  const {
    edited,
    ids: [command],
    program,
  } = twoHalves(gl, halves(paint));
  const result = edited(
    { kind: 'shader', program, stage: 'fragment', source: fragment.replace('look.gain[0]', '2.0 * $&') },
    { kind: 'uniform', command, name: 'Look.mix2', value: [0, 0, 1, 0] },
    { kind: 'uniform', command, name: 'Look.gain[1]', value: [0] },
  );
  expect(result).toMatchObject({ halves: ['255 102 0', '51 102 51'], notes: [], glErrors: 0 });
});

test.each(['before', 'within'])('mends a program that failed to link %s the frame', (when) => {
  const gl = newContext(2, {}, 8);
  const paint = quadPainter(gl);
  const breakIt = () => {
    const shader = gl
      .getAttachedShaders(paint.program)
      .find((each) => gl.getShaderParameter(each, gl.SHADER_TYPE) === gl.FRAGMENT_SHADER);
    gl.shaderSource(shader, 'broken');
    gl.compileShader(shader);
    gl.linkProgram(paint.program);
  };
  paint();
  gl.clear(gl.COLOR_BUFFER_BIT);
  if (when === 'before') breakIt();
  const {
    edited,
    ids: [command],
    program,
  } = twoHalves(gl, () => {
    if (when === 'within') breakIt();
    gl.useProgram(paint.program);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
  });
  expect(edited().halves).toEqual(['0 0 0', '0 0 0']);
  const mended = edited(
    { kind: 'shader', program, stage: 'fragment', source: 'void main() { gl_FragColor = vec4(1.0); }' },
    ...Object.entries({ box: [0, 0, 4, 8], size: [8, 8], depth: [0, 1] }).map(([name, value]): Edit => ({
      kind: 'uniform',
      command,
      name,
      value,
    })),
  );
  expect(mended).toMatchObject({ halves: ['255 255 255', '0 0 0'], errors: [], glErrors: 0 });
});
