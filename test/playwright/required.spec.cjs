// eslint-disable-next-line @typescript-eslint/no-require-imports
const { expect, test } = require('framelens/playwright');

test('loads with require', async ({ page, framelens }) => {
  await page.goto('/index.html?4');
  expect(await framelens.capture()).toMatchObject({ draws: 4 });
});
