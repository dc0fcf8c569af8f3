import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GL } from '../gl/constants.ts';
import { smallCapture } from '../test/support/small-capture.ts';
import { diffCaptures, diffDraws } from './diff.ts';

/** Draws that each bind one of four alike textures and set a uniform. `order` says which object id each texture gets. */
function frame({ draws = 50, order = [0, 1, 2, 3], value = (draw) => draw % 3, fragment = 'a\nb' } = {}) {
  const capture = smallCapture({ initialState: { CURRENT_PROGRAM: { object: 3 } } });
  const shaders = [{ object: 9, type: GL.FRAGMENT_SHADER, source: fragment }];
  const uniforms = [{ name: 'gain', type: GL.FLOAT, size: 1 }];
  capture.objects.push({
    kind: 'program',
    state: {},
    link: { linked: true, shaders, uniforms, attributes: [], blocks: [], varyings: [] },
  });
  capture.objects.push(...[0, 1, 2, 3, 4].map(() => ({ kind: 'texture', state: {}, target: GL.TEXTURE_2D })));
  capture.commands = Array.from({ length: draws }, (_, draw) => [
    { name: 'bindTexture', args: [GL.TEXTURE_2D, { object: 4 + order[draw % 4] }] },
    { name: 'uniform1f', args: [{ program: 3, uniform: 'gain' }, value(draw)] },
    { name: 'drawArrays', args: [GL.TRIANGLES, 0, 3] },
  ]).flat();
  return capture;
}

test('object ids make no difference', () => {
  expect(diffCaptures(frame(), frame({ order: [3, 0, 2, 1] })).identical).toBe(true);
});

test('one insertion anywhere is one difference, even of a call that names a new object', () => {
  const inserted = fc.constantFrom(
    { name: 'bindTexture', args: [GL.TEXTURE_2D, { object: 8 }] },
    { name: 'drawArrays', args: [GL.TRIANGLES, 0, 3] },
    { name: 'enable', args: [GL.BLEND] },
  );
  fc.assert(
    fc.property(fc.nat(150), inserted, (place, command) => {
      const longer = frame({ order: [2, 3, 1, 0] });
      longer.commands.splice(place, 0, command);
      expect(diffCaptures(frame(), longer).commands).toMatchObject([{ kind: 'added' }]);
      expect(diffCaptures(longer, frame()).commands).toMatchObject([{ kind: 'removed' }]);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('binding another of the same objects is a change', () => {
  const other = frame();
  other.commands[30].args[1] = { object: 4 };
  expect(diffCaptures(frame(), other).commands).toMatchObject([
    { kind: 'changed', a: 30, b: 30, changes: [{ name: 'texture' }] },
  ]);
});

test('in a long frame where every value moved, insertions are still only insertions', () => {
  const later = frame({ draws: 5000, value: (draw) => draw + 0.5 });
  for (let place = 14_000; place > 0; place -= 40) later.commands.splice(place, 0, { name: 'flush', args: [] });
  const { commands, paints } = diffCaptures(frame({ draws: 5000, value: (draw) => draw }), later);
  const count = (wanted) => commands.filter(({ kind }) => kind === wanted).length;
  expect([count('added'), count('removed'), count('changed'), paints.length]).toEqual([350, 0, 5000, 5000]);
});

test('an edited shader is one difference, with its lines', () => {
  const { commands, objects } = diffCaptures(frame(), frame({ fragment: 'a\nc' }));
  expect(commands).toEqual([]);
  expect(objects).toMatchObject([{ shaders: [{ stage: 'fragment', patch: ['@@ -1,2 +1,2 @@', ' a', '-b', '+c'] }] }]);
});

test('two draws differ in their state and uniforms', () => {
  const capture = frame();
  capture.commands.splice(3, 0, { name: 'depthFunc', args: [GL.GREATER] });
  expect(diffDraws(capture, 2, capture, 6)).toMatchObject({
    state: [{ name: 'DEPTH_FUNC', a: 'LESS', b: 'GREATER' }],
    uniforms: [{ name: 'gain', a: '0', b: '1' }],
    shaders: [],
  });
  expect(diffDraws(capture, 2, frame(), 2).identical).toBe(true);
  expect(() => diffDraws(capture, 0, capture, 2)).toThrow('Command 0 is not a draw');
});
