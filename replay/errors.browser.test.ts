import { expect, test } from 'vitest';
import { newContext, record, replay, showGradient, useFragment } from '../test/support/record.ts';

test("the page's queries run only while errors are looked for", () => {
  const gl = newContext(2);
  const target = gl.ANY_SAMPLES_PASSED;
  const [earlier, later] = [gl.createQuery(), gl.createQuery()];
  gl.beginQuery(target, earlier);
  const replayer = replay(
    record(gl, () => {
      gl.beginQuery(target, later);
      gl.endQuery(target);
      gl.beginQuery(target, later);
    }),
  );
  const running = (id?: number) => (
    id === undefined || replayer.runTo(id),
    replayer.gl.getQuery(target, gl.CURRENT_QUERY)
  );
  expect([running(-1), running(2)]).toEqual([null, null]);
  expect([...replayer.errors()]).toEqual([[0, gl.INVALID_OPERATION]]);
  expect(running()).toBeNull();
});

test('the location of a program that was gone before the frame is an error, as it was in the page', () => {
  const gl = newContext(2);
  const program = useFragment(gl, showGradient);
  const location = gl.getUniformLocation(program, 'slope');
  useFragment(gl, showGradient);
  gl.deleteProgram(program);
  const capture = record(gl, () => gl.uniform1f(location, 1));
  expect([...replay(capture).errors()]).toEqual([[0, gl.getError()]]);
  expect(gl.isProgram(program)).toBe(false);
});
