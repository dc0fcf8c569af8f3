import type { Page } from 'playwright-core';
import { build } from 'vite';
import { analyse } from '../../analysis/frame.ts';
import { givenName } from '../../analysis/names.ts';
import { searchCommands } from '../../analysis/search.ts';
import { readCapture } from '../../capture/file/read.ts';
import type { Capture } from '../../capture/model.ts';
import { evaluate } from '../api/pages.ts';
import { repository } from '../support/server.ts';

/** An app in this folder as one classic script. It imports the built package by its name, as a user's would. */
export async function bundleApp(entry: string): Promise<string> {
  const [{ output }] = await build({
    root: repository,
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': '"production"' },
    build: {
      write: false,
      minify: false,
      lib: { entry: `${repository}/test/integrations/${entry}`, formats: ['iife'], name: 'app' },
      rolldownOptions: { onwarn: () => undefined },
    },
  });
  return output[0].code;
}

/** Reads the capture that an expression in the page gives, as the viewer would. */
export async function captured(page: Page, expression: string): Promise<Capture> {
  const url = await evaluate(
    page,
    `const reader = new FileReader();
    reader.readAsDataURL(await spector.saveCapture(await (${expression}), { contents: false }));
    await new Promise((resolve) => (reader.onload = resolve));
    return reader.result;`,
  );
  return readCapture(new Blob([Buffer.from(url.split(',')[1], 'base64')]));
}

export const pathOf = (capture: Capture, id: number) =>
  (capture.markers[capture.commands[id].marker ?? -1] ?? []).join(' / ');

export const drawsOf = (capture: Capture) =>
  [...capture.commands.keys()].filter((id) => /^draw(Arrays|Elements)/.test(capture.commands[id].name));

export function drawsFound(capture: Capture, text: string) {
  const draws = new Set(drawsOf(capture));
  return searchCommands(capture, text).filter((id) => draws.has(id));
}

export const pathsFound = (capture: Capture, text: string) =>
  drawsFound(capture, text).map((id) => pathOf(capture, id));

export const namesOf = (capture: Capture, kind: string) =>
  capture.objects.flatMap((object, id) => (object.kind === kind ? (givenName(capture, id) ?? []) : []));

export const passesOf = (capture: Capture) => analyse(capture).passes.map(({ name }) => name);
