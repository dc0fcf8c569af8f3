import { expect, test } from 'vitest';
import { blocksOf } from './blocks.ts';

test('blocks share a stretch in proportion, and evenly where no time was measured', () => {
  expect(blocksOf([1, 3], 0.5, 0.5).map(({ left, width }) => [left, width])).toEqual([
    [0.5, 0.125],
    [0.625, 0.375],
  ]);
  expect(blocksOf([0, 0]).map(({ width }) => width)).toEqual([0.5, 0.5]);
});

test('100,000 quick draws make a few hundred blocks, and a slow one among them keeps its own', () => {
  const times = Array.from({ length: 100_000 }, (_, index) => (index === 777 ? 5000 : 1));
  const blocks = blocksOf(times);
  expect(blocks.length).toBeLessThan(310);
  expect(blocks.find(({ slowest }) => slowest === 777)).toMatchObject({ first: 777, last: 777 });
  expect(blocks.reduce((sum, { milliseconds }) => sum + milliseconds, 0)).toBe(104_999);
});
