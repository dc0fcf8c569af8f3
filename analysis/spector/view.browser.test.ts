import { beforeAll, describe, expect, test, vi } from 'vitest';
import { readCapture } from '../../capture/file/read.ts';
import { writeCapture } from '../../capture/file/write.ts';
import { decodePng } from '../../capture/png.ts';
import { replayedPictures } from '../../replay/spector-pictures.ts';
import { recordScene } from '../../test/support/record-scene.ts';
import { spectorjsJson, spectorjsWindow } from '../../test/support/spectorjs.ts';
import { analyse } from '../frame.ts';
import { spectorBlob, spectorJson } from './export.ts';
import { captureOf, spectorView } from './view.ts';

/** Where the two differ on purpose, or must. docs/from-spector.md gives the reasons. */
const differsOnPurpose = [
  /Time$|\.stackTrace|__SPECTOR_Object_TAG\.id$|\.translatedSource$/,
  /\.status$|CommandIds/,
  /^\.context\.(extensions|compressedTextures)|^\.context\.capabilities\.MAX_\w+_WEBGL$/,
  // Spector.js takes every renderbuffer to have four bytes a pixel.
  /depthAttachment\.buffer\.\w+\.length$|^\.memory\.Renderbuffer/,
  // Spector.js keeps its totals by the second.
  /^\.memory\.\w+\.[1-9]/,
];
const textsThatDiffer = /^(texSubImage2D|getError|beginTransformFeedback|bindVertexArrayOES)\b/;

const pixelsOf = (url: string) => decodePng(Uint8Array.from(atob(url.split(',')[1]), (letter) => letter.charCodeAt(0)));

/** The colour a quarter of the way in from each corner. The pictures' sizes differ. */
function quadrants(url: string) {
  const { width, height, rgba } = pixelsOf(url);
  const at = (x, y) => 4 * (Math.floor(y * height) * width + Math.floor(x * width));
  return [at(0.2, 0.2), at(0.8, 0.2), at(0.2, 0.8), at(0.8, 0.8)].flatMap((start) => [
    ...rgba.subarray(start, start + 3),
  ]);
}

/** Every key of theirs that ours lacks or has another value under. */
function differences(theirs, ours, path = ''): string[] {
  if (differsOnPurpose.some((pattern) => pattern.test(path))) return [];
  if (theirs && ours && typeof theirs === 'object') {
    const lengths = Array.isArray(theirs) && theirs.length !== ours.length ? [`${path}.length`] : [];
    return [...lengths, ...Object.keys(theirs).flatMap((key) => differences(theirs[key], ours[key], `${path}.${key}`))];
  }
  if (path.endsWith('.text') && textsThatDiffer.test(theirs)) return [];
  const plain = (value) => {
    if (typeof value !== 'string') return value;
    return value.startsWith('data:image/png') ? 'a picture' : value.replace(/ID: \d+/g, 'ID');
  };
  return plain(theirs) === plain(ours)
    ? []
    : [`${path}: ${JSON.stringify(plain(theirs))} but ${JSON.stringify(plain(ours))}`];
}

describe.for([1, 2])('a WebGL%i frame', (version) => {
  let theirs, view, ours;
  const firstDraw = (capture) => capture.commands.find(({ name }) => name === 'drawElements');
  beforeAll(() => {
    theirs = JSON.parse(spectorjsJson(version));
    view = spectorView({ ...recordScene(version), pictures: replayedPictures() });
    ours = JSON.parse(JSON.stringify(view));
  });

  test('has every key that spectorjs gives, with the same value', () => {
    expect(differences(theirs, ours)).toEqual([]);
    expect(Object.keys(ours)).toEqual(Object.keys(theirs));
  });

  test('shows the same colours in attachments and previews', () => {
    const pictures = (capture) => [
      capture.commands[3].VisualState.Attachments[0].src,
      firstDraw(capture).DrawCall.uniforms.find(({ name }) => name === 'albedo').texture.visual.TEXTURE_2D,
    ];
    const expected = pictures(theirs).flatMap(quadrants);
    expect(pictures(ours).flatMap(quadrants)).toEqual(expected.map((value) => expect.closeTo(value, -1)));
  });

  test('links each state call to the draw that used it', () => {
    const draw = firstDraw(ours);
    expect(draw.DepthState).toMatchObject({ validCommandIds: [4, 6], redundantCommandIds: [5] });
    expect(ours.commands[5]).toMatchObject({ status: 30, consumeCommandId: draw.id });
    expect(draw.stackTrace[0]).toMatch(/spector-scene\.ts.*:\d+:\d+\)?$/);
  });

  test('streams the same JSON, from a saved file too, and that imports with the same draws', async () => {
    expect(JSON.parse([...spectorJson(view)].join(''))).toEqual(ours);
    const capture = await readCapture(await writeCapture(captureOf(view)));
    expect(capture).toEqual(captureOf(view));
    const file = await spectorBlob(spectorView({ capture, pictures: replayedPictures() }));
    expect(JSON.parse(await file.text())).toEqual(ours);
    const uniforms = (source) => analyse(source).paints.map((id) => analyse(source).drawDetails(id).uniforms);
    expect(uniforms(await readCapture(file))).toEqual(uniforms(capture));
  });

  test("opens in spectorjs's own viewer", async () => {
    const { page, close } = spectorjsWindow();
    const errors = [];
    page.addEventListener('error', ({ message }) => errors.push(message));
    const viewer = new page.SPECTOR.Spector().getResultUI();
    viewer.display();
    viewer.addCapture(page.JSON.parse(JSON.stringify(ours)));
    const shown = () => page.document.body.textContent;
    const row = () =>
      [...page.document.querySelectorAll('li')].find(({ textContent }) =>
        /^\W*(offscreen pass)?\W*drawElements/.test(textContent),
      );
    await vi.waitFor(() => expect(row()).toBeDefined(), 30_000);
    row().click();
    await vi.waitFor(() => expect(shown()).toMatch(/BLEND_SRC_RGB.*quadVertex.*albedo/s), 30_000);
    expect(page.document.querySelectorAll('img[src^="data:image/png"]').length).toBeGreaterThan(4);
    expect(errors).toEqual([]);
    close();
  });
});

test('a view costs nothing until a heavy part is read, and then acts as plain data', () => {
  const recorded = recordScene(2);
  const finishNow = vi.fn(recorded.finishNow);
  const view = spectorView({ capture: recorded.capture, finishNow });
  const draw = view.commands.find(({ name }) => name === 'drawElements');
  expect([view.canvas.width, draw.marker, 'DrawCall' in draw]).toEqual([16, 'offscreen pass', true]);
  expect(finishNow).not.toHaveBeenCalled();

  expect({ ...draw }.DrawCall).toBe(draw.DrawCall);
  expect(structuredClone(view).commands[draw.id].BlendState.BLEND_SRC_RGB).toBe('SRC_ALPHA');
  draw.VisualState = 'replaced';
  delete draw.DrawCall;
  expect(JSON.stringify(draw)).toMatch(/^(?!.*DrawCall).*"VisualState":"replaced"/);
  expect(captureOf(new Proxy(view, {}))).toBe(recorded.capture);
  expect(captureOf({ commands: [] })).toBeUndefined();
});

test('without replay, pictures are the recorded ones and null elsewhere', () => {
  const view = spectorView(recordScene(1));
  const pictures = view.commands
    .filter((command) => command.VisualState)
    .map(({ VisualState }) => VisualState.Attachments[0].src);
  expect(pictures.map((src) => src && pixelsOf(src).width)).toEqual([null, 8, null, 16]);
});
