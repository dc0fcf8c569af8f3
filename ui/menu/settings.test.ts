import { expect, test } from 'vitest';
import { compileDelayOf, describeSettings, readSettings, requestFor } from './settings.ts';

test('settings of version 1, as they are on users’ disks, read back unchanged', () => {
  const stored = {
    version: 1,
    unit: 'commands',
    frames: 3,
    commands: 1200,
    pictures: 'draws',
    detached: true,
    newTab: true,
    slowCompile: true,
    compileDelay: 250,
  };
  const settings = readSettings(stored);
  expect(settings).toEqual(stored);
  expect(requestFor(settings)).toEqual({ commands: 1200, pictures: 'draws' });
  expect(compileDelayOf(settings)).toBe(250);
  expect(describeSettings(settings)).toBe('1,200 commands, full, slow shaders');
});

test.each([undefined, null, 'text', [], {}])('%j gives the defaults', (stored) => {
  const settings = readSettings(stored);
  expect(requestFor(settings)).toEqual({ frames: 1, pictures: 'passes' });
  expect(compileDelayOf(settings)).toBe(0);
});

test('a wrong field does not cost the others', () => {
  expect(readSettings({ version: 9, frames: -2, pictures: 'all', newTab: true })).toMatchObject({
    frames: 1,
    pictures: 'passes',
    newTab: true,
  });
});
