import { expect, test } from 'vitest';
import { commandsNamed, eventually, showTab, useViewer } from './harness.ts';

const viewer = useViewer();

test.each(['babylon', 'three', 'pixi', 'webgl1', 'webgl2'])('every tab shows the %s sample', async (name) => {
  const file = await viewer.sample(name);
  const page = await viewer.open(file, { command: (await commandsNamed(file)).at(-1) });
  await page.getByText('Replay matches the recorded image').waitFor();
  for (const tab of ['Shaders', 'Problems', 'Resources', 'Pass graph', 'Information', 'Commands']) {
    await showTab(page, tab);
    await eventually(() => page.getByRole('tabpanel').locator('.loading, [aria-busy=true]').count()).toBe(0);
    expect(await page.getByRole('alert').allTextContents(), tab).toEqual([]);
    expect(await page.locator('.no-picture', { hasNotText: 'Nothing is bound' }).allTextContents(), tab).toEqual([]);
  }
});
