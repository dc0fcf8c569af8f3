import { beforeAll, expect, test } from 'vitest';
import { decodePng } from '../../capture/png.ts';
import { button, commandsNamed, downloaded, eventually, pixelOf, useViewer } from './harness.ts';
import { fill, idOf, imageOf, pointAt, textOf, texture } from './tools.ts';

const viewer = useViewer();
let file: string, draws: number[];

beforeAll(async () => {
  file = await viewer.scene(
    `gl.clearColor(0, 0, 0, 1); gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST); gl.enable(gl.STENCIL_TEST); gl.stencilFunc(gl.ALWAYS, 7, 255); gl.stencilOp(gl.KEEP, gl.KEEP, gl.REPLACE);
    quad([1, 0.2, 0, 1], [0, 0.5, 0.5, 0.5], -0.5);
    quad([0, 0, 1, 1], [0, 0, 1, 1], 0.5);
    gl.disable(gl.DEPTH_TEST);
    for (const [unit, [target, each]] of all.entries()) { gl.activeTexture(gl.TEXTURE0 + unit); gl.bindTexture(target, each); }
    quad(null, [0, 0, 0.25, 0.25], 0, sampling);
    gl.activeTexture(gl.TEXTURE0);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 1, 1, gl.RGBA, gl.FLOAT, new Float32Array([9, 9, 9, 1]))`,
    {
      attributes: { stencil: true },
      setUp: `${texture}
      const all = [[gl.TEXTURE_2D, texture('floats')]];
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, 2, 2, 0, gl.RGBA, gl.FLOAT,
        new Float32Array([0.25, -2, 0.1, 1, NaN, 0, 0, 1, 6, 0, 0, 1, 0, Infinity, 0, 1]));
      all.push([gl.TEXTURE_CUBE_MAP, texture('sky', gl.TEXTURE_CUBE_MAP)]);
      for (let face = 0; face < 6; face++) for (const level of [0, 1]) gl.texImage2D(gl.TEXTURE_CUBE_MAP_POSITIVE_X + face, level,
        gl.RGBA, 2 >> level, 2 >> level, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(16).fill(100 + face * 10 + level));
      all.push([gl.TEXTURE_2D_ARRAY, texture('ids', gl.TEXTURE_2D_ARRAY)]);
      gl.texImage3D(gl.TEXTURE_2D_ARRAY, 0, gl.R32UI, 1, 1, 3, 0, gl.RED_INTEGER, gl.UNSIGNED_INT, new Uint32Array([1, 2, 4294967295]));
      const sampling = program('#version 300 es\\n' + quadVertex.replace('attribute', 'in').replace('varying', 'out'),
        \`#version 300 es
        precision highp float; uniform sampler2D a; uniform samplerCube b; uniform highp usampler2DArray c; out vec4 o;
        void main() { o = texture(a, vec2(0)) + texture(b, vec3(1)) + vec4(texture(c, vec3(0))); }\`);
      gl.useProgram(sampling);
      ['a', 'b', 'c'].forEach((name, unit) => gl.uniform1i(gl.getUniformLocation(sampling, name), unit))`,
    },
  );
  draws = await commandsNamed(file);
});

test('a picture leads to its attachment, with exact colour, depth and stencil at any command', async () => {
  const page = await viewer.open(file, { command: draws[0] });
  await page.getByTitle('Inspect it at full size').first().click();
  const value = () => textOf(page.getByLabel('Value', { exact: true }));
  await page.mouse.move(...(await pointAt(page, 2, 3)));
  await eventually(value).toBe('2, 3 R 255 G 51 B 0 A 255 (1.000, 0.200, 0.000, 1.000)');
  await page.mouse.click(...(await pointAt(page, 12, 3)));
  await eventually(value).toContain('12, 3 R 0 G 0 B 0');
  await button(page, 'Next draw').click();
  await eventually(value).toContain('12, 3 R 0 G 0 B 255');
  await button(page, 'Depth').click();
  await eventually(value).toMatch(/^12, 3 Depth 0\.7(5|499)/);
  await button(page, 'Stencil').click();
  await eventually(value).toBe('12, 3 Stencil 7');
  await page.reload();
  await eventually(value).toBe('12, 3 Stencil 7');
  await page.goBack();
  await eventually(value).toContain('Depth');
});

test('zooms about the cursor, pans, flips, and picks by keyboard', async () => {
  const page = await viewer.open(file, { tab: 'textures', command: draws[1] });
  const value = () => textOf(page.getByLabel('Value', { exact: true }));
  const zoom = async () => parseInt(await textOf(page.getByTitle('Actual size')));
  const [x, y] = await pointAt(page, 2, 3);
  const fitted = await zoom();
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -200);
  await eventually(zoom).toBeGreaterThan(fitted * 1.5);
  await page.mouse.move(x + 1, y);
  await eventually(value).toMatch(/^2, 3 /);
  await page.mouse.down();
  await page.mouse.move(x + 150, y + 150, { steps: 3 });
  await page.mouse.up();
  await page.mouse.move(x + 151, y + 150);
  await eventually(value).toMatch(/^2, 3 /);
  expect(page.url()).not.toContain('x=');

  await page.keyboard.press('0');
  await eventually(zoom).toBe(fitted);
  await page.getByLabel('Flip').check();
  await page.mouse.move(x, y);
  await eventually(value).toMatch(/^2, 12 /);
  await page.getByLabel('Flip').uncheck();
  await page.getByRole('application', { name: 'Image' }).focus();
  for (const key of ['Enter', 'ArrowLeft', 'Shift+ArrowUp', '1']) await page.keyboard.press(key);
  await eventually(value).toMatch(/^7, 0 R 255/);
  expect(await zoom()).toBe(100);
  await eventually(() => page.url()).toContain('x=7&y=0');
});

test('a float texture: NaN and infinity, channels, range, gamma, histogram and both exports', async () => {
  const page = await viewer.open(file, { command: draws[2] });
  await page.getByLabel('Textures and samplers').getByTitle('Inspect it at full size').first().click();
  const shown = async (x: number, y: number) => pixelOf(await imageOf(page), x, y);
  await eventually(() => shown(0, 1)).toEqual([64, 0, 26, 255]);
  const marks = page.getByRole('img', { name: 'NaN and infinity' });
  expect([await pixelOf(marks, 1, 1), await pixelOf(marks, 1, 0), await pixelOf(marks, 0, 0)]).toEqual([
    [255, 0, 255, 255],
    [255, 214, 0, 255],
    [0, 0, 0, 0],
  ]);
  await page.getByRole('listitem').filter({ hasText: 'NaN:' }).getByRole('button', { name: '1 pixel' }).click();
  await eventually(() => textOf(page.getByLabel('Value', { exact: true }))).toBe('1, 1 R NaN G 0 B 0 A 1');
  await eventually(() => textOf(page.locator('.histogram'))).toBe('1 below 2 above');

  await button(page, 'R').click();
  await eventually(() => shown(0, 1)).toEqual([64, 64, 64, 255]);
  await page.getByLabel('Gamma').check();
  await eventually(() => shown(0, 1)).toEqual([137, 137, 137, 255]);
  await page.getByLabel('Gamma').uncheck();
  await button(page, 'Auto-fit').click();
  await eventually(() => page.getByLabel('White point').inputValue()).toBe('6');
  await eventually(() => shown(0, 1)).toEqual([11, 11, 11, 255]);
  await fill(page, 'White point', '1.25');
  await eventually(() => shown(0, 1)).toEqual([51, 51, 51, 255]);

  await page.getByLabel('Flip').check();
  const png = await downloaded(page, () => button(page, 'PNG').click());
  expect([...decodePng(png.bytes).rgba].filter((_, at) => at % 4 === 0)).toEqual([51, 0, 255, 0]);
  const raw = await downloaded(page, () => button(page, 'Raw').click());
  expect(raw.name).toBe(`floats-at${draws[2]}-2x2-rgba-float32.bin`);
  expect(new Float32Array(new Uint8Array(raw.bytes).buffer)).toEqual(
    new Float32Array([0.25, -2, 0.1, 1, NaN, 0, 0, 1, 6, 0, 0, 1, 0, Infinity, 0, 1]),
  );
  await fill(page, 'Command', '9999');
  await eventually(() => shown(0, 1)).toEqual([255, 255, 255, 255]);
});

test('faces, mip levels and layers, also from an address that asks for too much', async () => {
  const page = await viewer.open(file, {
    tab: 'textures',
    object: await idOf(file, 'sky'),
    x: 1,
    y: 1,
    level: 40,
    face: 9,
    aspect: 'x',
  });
  const value = () => textOf(page.getByLabel('Value', { exact: true }));
  await eventually(value).toContain('1, 1 R 100');
  await button(page, '−Y').click();
  await page.getByLabel('Mip level').selectOption('1');
  await eventually(value).toContain('0, 0 R 131');
  await page.getByRole('option', { name: /^ids/ }).click();
  await fill(page, 'Layer', '2');
  await page.getByRole('application', { name: 'Image' }).press('Enter');
  await eventually(value).toBe('0, 0 R 4294967295');
});

test(
  'an 8192² texture shows its last texel, paints no more than the screen holds, and exports',
  { tags: 'slow' },
  async () => {
    const large = await viewer.scene(
      `${texture} texture('large'); gl.texStorage2D(gl.TEXTURE_2D, 1, gl.R8, 8192, 8192);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 8191, 8191, 1, 1, gl.RED, gl.UNSIGNED_BYTE, new Uint8Array([77]))`,
    );
    const page = await viewer.open(large, { tab: 'textures', object: await idOf(large, 'large'), x: 8191, y: 0 });
    await eventually(() => textOf(page.getByLabel('Value', { exact: true }))).toBe('8191, 0 R 77 (0.302)');
    expect(Number(await (await imageOf(page)).getAttribute('width'))).toBeLessThanOrEqual(2048);
    const { height, rgba } = decodePng((await downloaded(page, () => button(page, 'PNG').click())).bytes);
    expect([height, rgba.indexOf(77), rgba.lastIndexOf(77)]).toEqual([8192, 8191 * 4, 8191 * 4 + 2]);
  },
);
