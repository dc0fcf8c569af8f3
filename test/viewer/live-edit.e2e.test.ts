import { expect, test } from 'vitest';
import { bundle, evaluate, usePages } from '../api/pages.ts';
import { button, eventually, showTab } from './harness.ts';

const pages = usePages();

test('typing in a shader changes the running Babylon.js page, with errors in the gutter', async () => {
  pages.server.add('/babylon.js', (await bundle('babylon-scene.ts')).code);
  const { page } = await pages.open();
  const original: string = await evaluate(
    page,
    `await import('/babylon.js'); await until(() => window.colour === '255,0,0,255');
    const capture = await spector.capture(canvas);
    spector.getResultUI().display();
    spector.resultView.addCapture(capture);
    return capture.commands.find((command) => command.DrawCall).DrawCall.shaders[1].source;`,
  );
  await showTab(page, 'Shaders');
  const setColour = async (colour: string) => {
    await page.getByLabel('Source of the fragment shader').press('ControlOrMeta+A');
    await page.keyboard.insertText(original.replace('1.0, 0.0, 0.0', colour));
  };

  await setColour('mistake');
  await page.getByText('Not applied').waitFor();
  await page.locator('.cm-lint-marker-error').first().waitFor();
  expect(await page.getByRole('alert').textContent()).toContain('mistake');

  await setColour('0.0, 1.0, 0.0');
  await eventually(() => page.evaluate('colour')).toBe('0,255,0,255');
  await button(page, 'Revert').click();
  await eventually(() => page.evaluate('colour')).toBe('255,0,0,255');
});
