import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GL } from '../gl/constants.ts';
import { functions } from '../gl/table/index.ts';
import { objectKinds } from '../gl/values.ts';
import { smallCapture } from '../test/support/small-capture.ts';
import { diffCaptures } from './diff.ts';
import { describeCommand } from './format.ts';
import { analyse } from './frame.ts';
import { findProblems, problemRules } from './problems.ts';
import { resourcesOf } from './resources.ts';
import { parseQuery, searchCommands } from './search.ts';

test('the state at any command is there in any order, and slices give what one go does', () => {
  const commands = Array.from({ length: 1000 }, (_, id) => ({ name: 'clearStencil', args: [id >> 1] }));
  const [sliced, whole] = [0, 1].map(() => analyse(smallCapture({ commands })));
  expect([700, -1, 3, 999].map((id) => whole.stateAfter(id).get('STENCIL_CLEAR_VALUE'))).toEqual([350, 0, 1, 499]);
  let slices = 1;
  while (sliced.advance(0) < 1) slices++;
  expect(slices).toBeGreaterThan(10);
  expect(sliced.statistics).toEqual(whole.statistics);
  expect(whole.statistics.statuses).toMatchObject({ Redundant: 501, Unused: 499 });
});

test('markers nest, and can be searched', () => {
  const markers = [['scene'], ['scene', 'sky box'], ['ui']];
  const capture = smallCapture({
    markers,
    commands: [0, 1, 1, 0, undefined, 2].map((marker) => ({ name: 'disable', args: [GL.DITHER], marker })),
  });
  expect(analyse(capture).markerGroups).toEqual([
    { name: 'scene', first: 0, last: 3, children: [{ name: 'sky box', first: 1, last: 2, children: [] }] },
    { name: 'ui', first: 5, last: 5, children: [] },
  ]);
  expect(searchCommands(capture, 'marker:"Sky Box" marker:ui status:redundant dither')).toEqual([1, 2, 5]);
  expect(parseQuery('mode: name: "two words"')).toMatchObject({ words: ['mode:', 'two words'], name: [] });
});

test('no command, however odd, makes an analysis throw', () => {
  const object = fc.integer({ min: -1, max: 16 });
  const value = fc.oneof(
    fc.constantFrom(...Object.values(GL)),
    fc.constantFrom(
      GL.TEXTURE_2D,
      GL.ARRAY_BUFFER,
      0,
      1,
      -1,
      NaN,
      2 ** 40,
      null,
      undefined,
      'text',
      [],
      [[]],
      new Uint8Array(3),
      { opaque: 'x' },
    ),
    object.map((id) => ({ object: id })),
    object.map((program) => ({ program, uniform: '__proto__' })),
  );
  const command = fc.record({
    name: fc.constantFrom(...functions.keys(), 'toString'),
    args: fc.array(value, { maxLength: 10 }),
    result: value,
  });
  fc.assert(
    fc.property(fc.array(command, { minLength: 150, maxLength: 150 }), (commands) => {
      const capture = smallCapture({ commands });
      capture.objects.push(...objectKinds.map((kind) => ({ kind, state: {} })));
      commands.forEach((_, id) => [
        describeCommand(capture, id),
        analyse(capture).drawDetails(id),
        analyse(capture).targetOf(id),
      ]);
      expect([findProblems(capture).length > 0, resourcesOf(capture).length]).toEqual([true, 14]);
      expect(diffCaptures(capture, structuredClone(capture)).commands.filter(({ kind }) => kind !== 'changed')).toEqual(
        [],
      );
    }),
    { seed: 1, numRuns: 20, endOnFailure: true },
  );
});

test('the manual lists every rule', () => {
  const manual = readFileSync(new URL('../docs/problems.md', import.meta.url), 'utf8');
  expect(problemRules.filter((rule) => !manual.includes(`\`${rule}\``))).toEqual([]);
});
