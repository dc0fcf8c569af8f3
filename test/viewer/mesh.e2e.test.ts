import type { Page } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { button, commandsNamed, downloaded, eventually, useViewer } from './harness.ts';
import { fill, idOf, textOf } from './tools.ts';

const viewer = useViewer();
let file: string, draws: number[];

beforeAll(async () => {
  file = await viewer.scene(
    `gl.useProgram(moved);
    gl.drawElementsInstanced(gl.TRIANGLES, 3, gl.UNSIGNED_BYTE, 0, 2);
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, recorded);
    gl.beginTransformFeedback(gl.POINTS); gl.drawArrays(gl.POINTS, 1, 2); gl.endTransformFeedback()`,
    {
      setUp: `const moved = program(
        'attribute vec2 corner; attribute float lift; varying vec2 uv; void main() { uv = corner * 3.0; gl_PointSize = 1.0; gl_Position = vec4(corner, 0.0, 1.0 - 2.0 * lift); }',
        'precision highp float; varying vec2 uv; void main() { gl_FragColor = vec4(uv, 0.0, 1.0); }');
      gl.bindAttribLocation(moved, 1, 'lift');
      gl.transformFeedbackVaryings(moved, ['uv'], gl.INTERLEAVED_ATTRIBS);
      gl.linkProgram(moved);
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, new Uint8Array([0, 255]), gl.STATIC_DRAW);
      gl.enableVertexAttribArray(1); gl.vertexAttribPointer(1, 1, gl.UNSIGNED_BYTE, true, 0, 0); gl.vertexAttribDivisor(1, 1);
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, named(gl.createBuffer(), 'order'));
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint8Array([3, 0, 1]), gl.STATIC_DRAW);
      const recorded = named(gl.createBuffer(), 'recorded');
      gl.bindBuffer(gl.TRANSFORM_FEEDBACK_BUFFER, recorded);
      gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, 16, gl.STREAM_READ)`,
    },
  );
  draws = await commandsNamed(file);
});

const rowsOf = async (page: Page, name: string) =>
  (await page.getByRole('listbox', { name }).getByRole('option').allTextContents()).map((text) => text.trim());

test('inputs and outputs of each instance, in tables, in 3D and as CSV', async () => {
  const page = await viewer.open(file, { command: draws[0] });
  await page.getByRole('link', { name: 'Mesh', exact: true }).click();
  await eventually(() => rowsOf(page, 'Attributes')).toEqual(['0 3 1 1 0', '1 0 0 0 0', '2 1 1 0 0']);
  expect((await rowsOf(page, 'Outputs'))[0]).toMatch(/^0 3 1 1 0 1 .*3 3/);
  expect(await textOf(page.getByLabel('Where the vertices are'))).toBe('3 in view');

  for (const name of ['Mesh before the vertex shader', 'Mesh after the vertex shader']) {
    const view = page.getByRole('application', { name });
    const ink = () =>
      view.locator('canvas').evaluate(
        (canvas: HTMLCanvasElement) =>
          canvas
            .getContext('2d')
            .getImageData(0, 0, canvas.width, canvas.height)
            .data.filter((level: number, at: number) => at % 4 === 3 && level).length,
      );
    await eventually(ink).toBeGreaterThan(2000);
    const before = await ink();
    await view.press('-');
    await eventually(ink).toBeLessThan(before / 3);
  }
  await page.getByRole('listbox', { name: 'Attributes' }).press('End');
  const mark = (await page.locator('.mesh-view circle').last().boundingBox())!;
  await page.keyboard.press('Home');
  await eventually(() => page.url()).toContain('row=0');
  await page.mouse.click(mark.x + 4, mark.y + 4);
  await eventually(() => page.url()).toContain('row=2');

  await fill(page, 'Instance', '1');
  await eventually(() => textOf(page.getByLabel('Where the vertices are'))).toBe('3 behind the camera');
  await eventually(() => page.url()).toContain('instance=1');
  const csv = (await downloaded(page, () => button(page, 'CSV').click())).bytes.toString().split('\r\n');
  expect(csv[0]).toContain('row,vertex,corner.x,corner.y,lift,gl_Position.x');
  expect(csv[1]).toContain('0,3,1,1,1,1,1,0,-1');
});

test('raw buffers, with what the GPU wrote', async () => {
  const page = await viewer.open(file, { tab: 'resources', object: await idOf(file, 'recorded') });
  await page.getByRole('link', { name: 'Inspect its contents' }).click();
  await eventually(() => rowsOf(page, 'Buffer contents')).toEqual(['0 3 0 0 3']);
  await fill(page, 'Command', String(draws[0]));
  await eventually(() => rowsOf(page, 'Buffer contents')).toEqual(['0 0 0 0 0']);
  await page.getByLabel('Mesh or buffer').selectOption({ label: 'order (indices)' });
  await eventually(() => rowsOf(page, 'Buffer contents')).toEqual(['0 3 0 1']);
  await page.getByLabel('Type', { exact: true }).selectOption('hex');
  await fill(page, 'First byte', '1');
  await fill(page, 'Columns', '1');
  expect((await downloaded(page, () => button(page, 'CSV').click())).bytes.toString()).toBe(
    'offset,hex[0]\n1,0x00\n2,0x01\n',
  );
  expect([...(await downloaded(page, () => button(page, 'Raw').click())).bytes]).toEqual([3, 0, 1]);
});
