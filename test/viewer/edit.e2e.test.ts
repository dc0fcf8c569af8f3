import { writeFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { spectorView } from '../../analysis/spector/view.ts';
import { button, commandsNamed, eventually, pixelOf, readFile, showTab, useViewer } from './harness.ts';
import { fill, textOf } from './tools.ts';

const viewer = useViewer();
let file: string, draws: number[];

beforeAll(async () => {
  file = await viewer.scene(
    `gl.clearColor(0, 0, 0, 1); gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT); gl.enable(gl.DEPTH_TEST);
    quad([1, 0, 0, 1], [0, 0, 0.5, 1], -0.5);
    quad([0, 1, 0, 1], [0, 0, 1, 1], 0.5)`,
  );
  draws = await commandsNamed(file);
});

/** The left and the right half of a picture. */
async function halves(page: Page, name = 'After'): Promise<string> {
  const picture = page.getByRole('img', { name, exact: true });
  return [await pixelOf(picture, 2, 8), await pixelOf(picture, 12, 8)].map((rgba) => rgba.slice(0, 3)).join(' ');
}
const stored = '255,0,0 0,255,0';

test('a uniform, a piece of state and a draw switched off each change the picture, and can be taken back', async () => {
  const page = await viewer.open(file, { command: draws[1] });
  await page.getByRole('link', { name: 'Edit and replay' }).click();
  await eventually(() => halves(page)).toBe(stored);
  await button(page, 'Uniforms').click();
  await fill(page, 'colour', '0, 0, blue, 1');
  await page.getByText('“blue” is not a number.').waitFor();
  await fill(page, 'colour', '0, 0, 1');
  await page.getByText('It takes 4 numbers, not 3.').waitFor();
  await fill(page, 'colour', '0, 0, 1, 1');
  await eventually(() => halves(page)).toBe('255,0,0 0,0,255');
  await page.getByText('The edits change 128 pixels.').waitFor();
  await page.getByLabel('every draw of this program').check();
  await eventually(() => halves(page)).toBe('0,0,255 0,0,255');
  await button(page, 'Revert colour').click();
  await button(page, 'State').click();
  await page.getByLabel('DEPTH_FUNC', { exact: true }).selectOption({ label: 'GREATER' });
  await eventually(() => halves(page)).toBe('0,255,0 0,0,0');
  await page.getByLabel('Switch this draw off').check();
  await eventually(() => halves(page)).toBe('255,0,0 0,0,0');
  expect(await halves(page, 'Before')).toBe(stored);
  expect(await page.getByRole('list', { name: 'Edits' }).getByRole('link').allTextContents()).toEqual([
    `Command ${draws[1]}: DEPTH_FUNC = GREATER`,
    `Command ${draws[1]} is switched off`,
  ]);
  await button(page, 'Revert all').click();
  await eventually(() => halves(page)).toBe(stored);
});

test('an expression has its value at a pixel, and a shader its errors in the gutter', async () => {
  const page = await viewer.open(file, { tab: 'edit', command: draws[1] });
  const editor = page.getByLabel('Editable fragment shader');
  const value = () => textOf(page.getByLabel('Value of the expression'));
  await editor.focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'End', 'ArrowLeft', 'ArrowLeft'])
    await page.keyboard.press(key);
  await page.locator('.slider-frame').click({ position: { x: 10, y: 60 } });
  await eventually(value).toBe('vec4 0, 1, 0, 1');
  await fill(page, 'Expression', 'gl_FragCoord.xy');
  await fill(page, 'Pixel x', '5');
  await fill(page, 'Pixel y', '0');
  await eventually(value).toBe('vec2 5.5, 15.5');

  const source = (colour: string) =>
    `precision highp float;\nuniform vec4 colour;\nvoid main() {\n  gl_FragColor = ${colour};\n}`;
  await editor.fill(source('tint'));
  await page.locator('.cm-lint-marker-error').waitFor();
  expect(await textOf(page.getByRole('alert'))).toMatch(/^Line 4: 'tint' : undeclared identifier/);
  expect(await halves(page)).toBe(stored);
  await fill(page, 'Expression', 'colour');
  await eventually(value).toMatch(/^The shader does not compile/);
  await editor.fill(source('colour.grba'));
  await eventually(() => halves(page)).toBe('0,255,0 255,0,0');
  expect(await page.locator('.cm-lint-marker-error').count()).toBe(0);
  await fill(page, 'Expression', 'colour.g * 2.5');
  await eventually(value).toBe('float 2.5');
  await button(page, 'Up to this command').click();
  await button(page, 'Previous draw').click();
  await eventually(() => halves(page)).toBe('0,255,0 0,0,0');

  await showTab(page, 'Commands');
  await eventually(() => pixelOf(page.locator('.picture.large canvas'), 2, 8)).toEqual([255, 0, 0, 255]);
});

test('with a Spector.js file, each tool says why it is off', async () => {
  const json = viewer.scratch('spector.json');
  writeFileSync(json, JSON.stringify(spectorView({ capture: await readFile(file) })));
  const page = await viewer.open(json, { command: draws[1] });
  for (const tab of ['Textures', 'Mesh', 'Edit']) {
    await showTab(page, tab);
    expect(await textOf(page.getByRole('tabpanel', { name: `${tab} tab` }).locator('.empty')), tab).toMatch(
      /needs .*Spector\.js/,
    );
  }
});
