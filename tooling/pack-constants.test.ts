import { expect, test } from 'vitest';
import { GL } from '../gl/constants.ts';
import { packConstants } from './pack-constants.ts';

test('the packed constants unpack to the same names and values, in the same order', () => {
  expect(Object.entries((0, eval)(packConstants(GL)))).toEqual(Object.entries(GL));
});
