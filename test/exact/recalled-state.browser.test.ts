// To save trips to the GPU process, a recording recalls some state. It must be what the browser would have said.
import { describe, expect, test } from 'vitest';
import { askBrowser, recordState } from '../support/model-oracle.ts';
import { randomCalls } from '../support/random-calls.ts';
import { newContext, newTexture } from '../support/record.ts';

function expectRecalledAsAsked(gl, objects) {
  const stateOf = ({ capture }) => [capture.initialState, ...capture.objects.map(({ state }) => state)];
  const recalled = stateOf(recordState(gl, objects));
  expect(recalled).toEqual(stateOf(askBrowser(gl, objects)));
  return recalled;
}

describe.each([1, 2] as const)('WebGL%i', (version) => {
  test('one capture after another, between random calls', () => {
    const gl = newContext(version, { stencil: true }, 4);
    const random = randomCalls(gl, 7);
    for (let round = 0; round < 5; round++) {
      random.run(150);
      expectRecalledAsAsked(gl, random.objects);
    }
  });

  test('texture parameters that the browser refuses, rounds or converts', () => {
    const gl = newContext(version);
    const plain = { kind: 'texture', object: newTexture(gl) };
    const cube = { kind: 'texture', object: gl.createTexture() };
    gl.bindTexture(gl.TEXTURE_CUBE_MAP, cube.object);
    gl.texParameteri(gl.TEXTURE_CUBE_MAP_POSITIVE_X, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.LINEAR_MIPMAP_LINEAR);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.MIRRORED_REPEAT + 0.25);
    gl.texParameteri(gl.TEXTURE_2D + 0.5, gl.TEXTURE_WRAP_T + 0.5, gl.MIRRORED_REPEAT);
    expect(expectRecalledAsAsked(gl, [plain, cube])).toContainEqual({
      TEXTURE_MIN_FILTER: gl.NEAREST,
      TEXTURE_MAG_FILTER: gl.NEAREST,
      TEXTURE_WRAP_S: gl.MIRRORED_REPEAT,
      TEXTURE_WRAP_T: gl.MIRRORED_REPEAT,
    });
    gl.texParameteri({ valueOf: () => gl.TEXTURE_CUBE_MAP } as never, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    expect(expectRecalledAsAsked(gl, [plain, cube])).toContainEqual({ TEXTURE_MAG_FILTER: gl.NEAREST });
  });
});
