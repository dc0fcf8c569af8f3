import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../test/support/cli.ts';
import { writeAtomically } from './files.ts';

const scratch = scratchFolder();

test('a write that fails half-way leaves the old file and nothing else', async () => {
  writeFileSync(scratch('out'), 'old');
  function* failing() {
    yield 'new';
    throw new Error('the source broke');
  }
  await expect(writeAtomically(scratch('out'), failing())).rejects.toThrow('the source broke');
  expect(readdirSync(scratch())).toEqual(['out']);
  expect(readFileSync(scratch('out'), 'utf8')).toBe('old');
});

test('a link stays a link', async () => {
  writeFileSync(scratch('real'), 'old');
  symlinkSync(scratch('real'), scratch('link'));
  expect(await writeAtomically(scratch('link'), ['né', Uint8Array.of(33)])).toBe(4);
  expect([lstatSync(scratch('link')).isSymbolicLink(), readFileSync(scratch('real'), 'utf8')]).toEqual([true, 'né!']);
});
