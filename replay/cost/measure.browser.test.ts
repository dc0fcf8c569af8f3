import { expect, test } from 'vitest';
import {
  bindCoveringTriangle,
  drawTriangle,
  newContext,
  newFramebuffer,
  newTexture,
  record,
  showGradient,
  useFragment,
} from '../../test/support/record.ts';
import { measureCost, timingOf } from './measure.ts';

/** A clear and a draw into a texture, under a timer of the page's own, and then a draw to the canvas. */
function twoPasses(version) {
  const gl = newContext(version, {}, 8);
  const timers = version === 2 && gl.getExtension('EXT_disjoint_timer_query_webgl2');
  useFragment(gl, showGradient);
  bindCoveringTriangle(gl);
  newFramebuffer(gl, newTexture(gl, 8));
  return record(
    gl,
    () => {
      if (timers) gl.beginQuery(timers.TIME_ELAPSED_EXT, gl.createQuery());
      gl.clear(gl.COLOR_BUFFER_BIT);
      drawTriangle(gl);
      if (timers) gl.endQuery(timers.TIME_ELAPSED_EXT);
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
      drawTriangle(gl);
    },
    'none',
  );
}

test.each([
  [1, 'timer-query', /GPU time/],
  [2, 'timer-query', /GPU time/],
  [1, 'wall-clock', /not GPU time/],
  [2, 'wall-clock', /not GPU time/],
])('WebGL%i by %s: every pass and paint has a time and a spread', async (version, method, explanation) => {
  const cost = await measureCost(twoPasses(version), { runs: 3, method });
  expect(cost).toMatchObject({
    method,
    runs: 3,
    device: expect.stringContaining('SwiftShader'),
    explanation: expect.stringMatching(explanation),
  });
  expect([cost.passes.length, ...cost.paints.map(({ pass }) => pass)]).toEqual([2, 0, 0, 1]);
  for (const { min, median, max } of [cost.frame, ...cost.passes, ...cost.paints])
    expect(0 <= min && min <= median && median <= max && max < Infinity).toBe(true);
  expect(cost.frame.max).toBeGreaterThan(0);
});

test('it can be stopped, and refuses a count of runs that makes no sense', async () => {
  const capture = twoPasses(2);
  await expect(measureCost(capture, {}, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  await expect(measureCost(capture, { runs: 0 })).rejects.toThrow('from 1 to 100');
  expect(timingOf([9, 1, 2, 4])).toEqual({ median: 3, min: 1, max: 9 });
});
