import { expect, test } from 'vitest';
import {
  bindCoveringTriangle,
  drawTriangle,
  newContext,
  record,
  replay,
  showGradient,
  useFragment,
} from '../../test/support/record.ts';
import { findAllProblems } from './problems.ts';

function frame(calls) {
  const gl = newContext(2, {}, 8);
  useFragment(gl, showGradient);
  bindCoveringTriangle(gl);
  gl.enable(gl.DEPTH_TEST);
  return record(gl, () => calls(gl), 'none');
}

async function found(capture) {
  const problems = await findAllProblems(replay(capture));
  return problems
    .filter(({ rule }) => rule !== 'uniform-never-set')
    .map(({ rule, severity, command }) => `${severity} ${rule} ${command}`);
}

test('a hidden draw is advice, unless nothing could pass its test or the whole frame is empty', async () => {
  expect(await found(frame((gl) => (drawTriangle(gl), drawTriangle(gl))))).toEqual(['advice no-pixels 1']);
  expect(await found(frame((gl) => (drawTriangle(gl), gl.depthFunc(gl.NEVER), drawTriangle(gl))))).toEqual([
    'error no-pixels 2',
  ]);
  expect(await found(frame((gl) => (gl.depthFunc(gl.GREATER), drawTriangle(gl))))).toEqual(['error no-pixels 1']);
});

test("an error that only the driver finds is an error, unless this device lacks something of the page's", async () => {
  const capture = frame((gl) => gl.getParameter(gl.TEXTURE_2D));
  const errorsOf = async (each) => (await found(each)).filter((text) => text.includes('gl-error'));
  expect(await errorsOf(capture)).toEqual(['error gl-error 0']);
  const context = { ...capture.context, enabledExtensions: ['WEBGL_of_another_device'] };
  expect(await errorsOf({ ...capture, context })).toEqual(['advice gl-error 0']);
});
