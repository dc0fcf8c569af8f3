/* eslint-disable @typescript-eslint/no-require-imports */
const playwright = require('@playwright/test');
const ours = require('framelens/playwright');

const test = playwright.mergeTests(playwright.test.extend({ squares: 4 }), ours.test);
const expect = playwright.mergeExpects(playwright.expect, ours.expect);

test.use({ framelensAttach: 'always' });

test('loads with require', async ({ page, framelens, squares }) => {
  await page.goto(`/index.html?${squares}`);
  const frame = await framelens.capture();
  expect(frame.draws).toBe(4);
  expect(frame).toBeWithinBudget({ draws: 4 });
});
