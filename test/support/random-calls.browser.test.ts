import { expect, test } from 'vitest';
import { functions } from '../../gl/table/index.ts';
import { randomCalls } from './random-calls.ts';

function play(kind, seed) {
  const gl = new OffscreenCanvas(16, 16).getContext(kind, { antialias: false, stencil: true });
  const counts = { calls: 0, errors: 0, draws: 0, validDraws: 0 };
  const afterCall = (name) => {
    const failed = gl.getError() !== gl.NO_ERROR;
    const isDraw = functions.get(name).op === 'draw';
    counts.calls++;
    counts.errors += Number(failed);
    counts.draws += Number(isDraw);
    counts.validDraws += Number(isDraw && !failed);
  };
  randomCalls(gl, seed, { afterCall }).run(1200);
  const image = new OffscreenCanvas(16, 16).getContext('2d');
  image.drawImage(gl.canvas, 0, 0);
  gl.getExtension('WEBGL_lose_context').loseContext();
  return { ...counts, pixels: [...new Uint32Array(image.getImageData(0, 0, 16, 16).data.buffer)] };
}

test.each(['webgl', 'webgl2'])('random %s calls repeat for a seed, mix valid with invalid, and paint', (kind) => {
  const first = play(kind, 1);
  expect(play(kind, 1)).toEqual(first);
  expect(first.errors).toBeGreaterThan(first.calls * 0.05);
  expect(first.validDraws).toBeGreaterThan(first.draws * 0.25);
  expect(new Set(first.pixels).size).toBeGreaterThan(20);
});
