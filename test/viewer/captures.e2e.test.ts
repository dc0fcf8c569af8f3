import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import type { Page } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { readCapture } from '../../capture/file/read.ts';
import { manifestName } from '../../capture/file/layout.ts';
import { repository } from '../support/server.ts';
import { button, downloaded, eventually, readFile, showTab, useViewer } from './harness.ts';

const viewer = useViewer();
let page: Page;
let file: string;

beforeAll(async () => {
  file = await viewer.scene('quad([0, 1, 0, 1])', { name: 'green' });
  page = await viewer.open([]);
});

const pick = (name: string, bytes: Uint8Array) =>
  page.getByLabel('Capture files').setInputFiles({ name, mimeType: '', buffer: Buffer.from(bytes) });

async function drop(name: string, bytes: Uint8Array): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...bytes]] as const,
  );
  await page.locator('.viewer').dispatchEvent('drop', { dataTransfer });
}

async function listed(): Promise<string[]> {
  await showTab(page, 'Captures');
  return page.getByRole('rowheader').getByRole('button').allTextContents();
}

async function saved(...choices: string[]) {
  await page.getByRole('banner').getByRole('button', { name: 'Save…' }).click();
  const dialog = page.getByRole('dialog');
  expect(await dialog.textContent()).toContain("holds the page's textures and geometry");
  for (const choice of choices) await dialog.getByLabel(choice).check();
  const { name, bytes } = await downloaded(page, () => dialog.getByRole('button', { name: 'Save' }).click());
  return { name, capture: await readCapture(new Blob([bytes])) };
}

test('files come in by the picker and by a drop, and are renamed and deleted for good', async () => {
  await page.getByText('No captures yet').waitFor();
  await pick('picked.framelens', readFileSync(file));
  await page.getByRole('tree').waitFor();
  await drop('dropped.txt', readFileSync(file));
  await page.getByRole('button', { name: 'dropped.txt' }).and(page.locator('[aria-current=true]')).waitFor();
  expect(await listed()).toEqual(['dropped.txt', 'picked.framelens']);

  await button(page, 'Rename').last().click();
  await page.getByLabel('Capture name').fill('<b>mine</b>');
  await page.keyboard.press('Enter');
  await button(page, 'Delete').first().click();
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await eventually(listed).toEqual(['<b>mine</b>']);
  await page.reload();
  await eventually(listed).toEqual(['<b>mine</b>']);
});

test('a file that is cut short, no capture or too new gets a message that says which, and is not listed', async () => {
  const whole = readFileSync(file);
  const files: [Uint8Array, RegExp][] = [
    [whole.subarray(0, whole.length / 2), /is cut short/],
    [strToU8('{ "commands": [{ "id": 0, "na'), /is cut short/],
    [strToU8('Dear diary'), /is not a capture/],
    [zipSync({ [manifestName]: strToU8('{ "format": "framelens", "formatVersion": 99 }') }), /newer format version/],
  ];
  for (const [index, [bytes, message]] of files.entries()) {
    await (index % 2 ? pick : drop)(`bad-${index}`, bytes);
    expect(
      await page
        .getByRole('alert')
        .filter({ hasText: `bad-${index}` })
        .textContent(),
    ).toMatch(message);
  }
  expect(await listed()).toEqual(['<b>mine</b>']);
  await page.reload();
  await eventually(listed).toEqual(['<b>mine</b>']);
  await showTab(page, 'Commands');
  await page.getByText('Replay matches the recorded image').waitFor();
});

test('saving says what a capture holds, and can leave out contents and URLs', async () => {
  const original = await readFile(file);
  expect(await saved()).toEqual({ name: '-b-mine-b-.framelens', capture: original });

  const { capture: bare } = await saved('Without textures and geometry', 'Without URLs');
  expect([original.about.url, original.noReplay]).toEqual([expect.stringContaining('127.0.0.1'), undefined]);
  expect(JSON.stringify([bare.about, bare.stacks])).not.toContain('127.0.0.1');
  expect(bare.noReplay).toBeDefined();

  const json = await saved('Spector.js JSON');
  expect(json.name).toMatch(/\.json$/);
  expect(json.capture.commands.map(({ name }) => name)).toEqual(original.commands.map(({ name }) => name));
});

test('Spector.js JSON opens with its pictures and state, and what needs replay says why it is off', async () => {
  await pick('old.json.gz', readFileSync(join(repository, 'test/fixtures/spector-webgl2.json.gz')));
  await page.getByRole('treeitem', { name: 'Pass 1: offscreen 8×8 · 1 draw' }).waitFor();
  await page.getByRole('treeitem', { name: 'drawElements' }).click();
  await page.locator('.picture.large').getByRole('img', { name: 'recorded' }).waitFor();
  expect(await page.getByRole('group', { name: 'Uniform blocks' }).innerText()).toContain('1, 0.5, 0.25, 1');
  for (const tab of ['Cost', 'Problems']) {
    await showTab(page, tab);
    await page.getByRole('tabpanel').getByText('comes from a Spector.js JSON file').waitFor();
  }
  await button(page, 'Export page…').click();
  expect(await page.getByRole('dialog').textContent()).toContain('comes from a Spector.js JSON file');
  expect(await button(page, 'Save').isDisabled()).toBe(true);
  await page.keyboard.press('Escape');
  for (const tab of ['Shaders', 'Resources', 'Pass graph', 'Compare', 'Initial state', 'End state', 'Information']) {
    await showTab(page, tab);
    await eventually(() => page.getByRole('tabpanel').locator('.loading').count()).toBe(0);
    expect(await page.getByRole('alert').allTextContents(), tab).toEqual([]);
  }
});
