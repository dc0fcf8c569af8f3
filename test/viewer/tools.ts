/** For the tests of the Textures, Mesh and Edit tabs. */
import type { Locator, Page } from 'playwright-core';
import { objectName } from '../../analysis/names.ts';
import { readFile } from './harness.ts';

/** In a scene: `texture(name, target)` makes one that needs no mips, and leaves it bound. */
export const texture = `function texture(name, target = gl.TEXTURE_2D) {
  const made = named(gl.createTexture(), name);
  gl.bindTexture(target, made);
  for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(target, filter, gl.NEAREST);
  return made;
}`;

export async function idOf(file: string, name: string): Promise<number> {
  const capture = await readFile(file);
  return capture.objects.findIndex((_, id) => objectName(capture, id) === name);
}

export const textOf = async (locator: Locator) => (await locator.textContent())!.replace(/\s+/g, ' ').trim();

export async function fill(page: Page, label: string, text: string): Promise<void> {
  const field = page.getByLabel(label, { exact: true });
  await field.fill(text);
  await field.press('Enter');
}

/** The picture of the Textures tab, once it is the one that was asked for. */
export async function imageOf(page: Page): Promise<Locator> {
  const image = page.getByRole('img', { name: /full size$/ });
  await image.waitFor();
  return image;
}

/** Where on the screen the middle of a pixel is, while all of the picture is in view. */
export async function pointAt(page: Page, x: number, y: number): Promise<[number, number]> {
  const image = await imageOf(page);
  const box = (await image.boundingBox())!;
  const scale = box.width / Number(await image.getAttribute('width'));
  return [box.x + (x + 0.5) * scale, box.y + (y + 0.5) * scale];
}
