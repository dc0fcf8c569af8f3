import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeCommand } from '../../analysis/format.ts';
import { analyse } from '../../analysis/frame.ts';
import { objectName } from '../../analysis/names.ts';
import { spectorBlob } from '../../analysis/spector/export.ts';
import { spectorView } from '../../analysis/spector/view.ts';
import { GL } from '../../gl/constants.ts';
import { open, spectorText } from '../../test/support/files.ts';
import { readCapture } from '../file/read.ts';
import { writeCapture } from '../file/write.ts';
import { decodePng } from '../png.ts';
import { fromSpector } from './import.ts';
import { recordedPreviews } from './recorded.ts';
import { CommandSplitter } from './split.ts';
import { parseFrame } from './stacks.ts';

describe.for([1, 2])('a WebGL%i file from spectorjs', async (version) => {
  const text = spectorText(version);
  const capture = await open(text);
  const draw = capture.commands.findIndex(({ name }) => name === 'drawElements');
  const nameOf = (id) => objectName(capture, id);

  test('comes out of a .framelens file as the very same text', async () => {
    const view = spectorView({ capture: await readCapture(await writeCapture(capture)) });
    expect((await (await spectorBlob(view)).text()) === text).toBe(true);
    expect(JSON.stringify(view) === text).toBe(true);
  });

  test('imports the same from an object, and leaves that alone', () => {
    const json = JSON.parse(text);
    expect(fromSpector(json)).toEqual(capture);
    expect(JSON.stringify(json) === text).toBe(true);
  });

  test('gives commands, names, markers, stacks, logs and pictures', () => {
    const texts = capture.commands.map((_, id) => describeCommand(capture, id).text);
    expect(texts).toContain('bindTexture(target: TEXTURE_2D, texture: bricks)');
    expect(texts).toContain('useProgram(program: quadVertex)');
    expect(texts).toContain('uniform2fv(location: offsets, data: [0.125, 0, -0.125, 0])');
    expect(capture.markers[capture.commands[draw].marker]).toEqual(['offscreen pass']);
    expect(capture.stacks[capture.commands[draw].stack][0].line).toBeGreaterThan(0);
    expect(capture.events).toEqual([{ kind: 'log', at: draw + 1, text: 'halfway' }]);
    expect(capture.noReplay).toContain('Spector.js');
    const [cleared] = capture.pictures;
    expect([cleared.command, nameOf(cleared.framebuffer)]).toEqual([3, 'offscreen']);
    expect([...decodePng(cleared.image.bytes).rgba.subarray(0, 4)]).toEqual([64, 128, 191, 255]);
    expect(recordedPreviews(capture, draw).map(({ uniform }) => uniform)).toEqual(['albedo', ...Array(6).fill('sky')]);
  });

  test("gives each command's recorded status", () => {
    const recorded = JSON.parse(text).commands.filter(({ name }) => name !== 'LOG');
    expect(capture.commands.map((_, id) => analyse(capture).status(id))).toEqual(recorded.map(({ status }) => status));
  });

  test("gives a draw's recorded state, though it was set up before the frame", () => {
    const analysis = analyse(capture);
    const { target, shaders, attributes, uniforms, textures, blocks, indexBuffer } = analysis.drawDetails(draw);
    expect([nameOf(target.framebuffer), target.width, target.attachments.map(({ aspect }) => aspect)]).toEqual([
      'offscreen',
      8,
      ['color', 'depth'],
    ]);
    expect(shaders[0].source).toContain('SHADER_NAME quadVertex');
    expect(attributes[0]).toMatchObject({ name: 'position', enabled: true, size: 2, stride: 8 });
    expect(attributes[1]).toMatchObject({ name: 'shade', enabled: false, constant: [1, 0, 0, 1] });
    expect(indexBuffer).toBeGreaterThan(2);
    expect(uniforms.find(({ name }) => name === 'offsets[0]').value).toEqual([0.125, 0, -0.125, 0]);
    expect(nameOf(textures[0].texture)).toBe('bricks');
    expect(textures[0].parameters).toContainEqual({ slot: 'TEXTURE_MIN_FILTER', value: GL.NEAREST, isDefault: false });
    expect(blocks[0]?.members[0].value).toEqual(version === 2 ? [1, 0.5, 0.25, 1] : undefined);
    expect(analysis.stateAfter(-1).get('DEPTH_FUNC')).toBe(GL.LESS);
    expect(analysis.stateAfter(capture.commands.length - 1).get('DEPTH_FUNC')).toBe(GL.LEQUAL);
  });
});

test('a picture that is not inline PNG or JPEG is never taken', () => {
  const json = JSON.parse(spectorText(1));
  const addresses = ['https://example.com/a.png', 'data:image/svg+xml;base64,AAAA', 'javascript:1'];
  json.commands = addresses.map((src) => ({ ...json.commands[3], VisualState: { Attachments: [{ src }] } }));
  expect(fromSpector(json).pictures).toEqual([]);
});

test('the splitter finds the same commands wherever the pieces end', () => {
  const tricky = fc.string({ unit: fc.constantFrom('"', '\\', ',', '[', ']', '{', '}', 'a') });
  const value = fc.oneof(fc.jsonValue(), tricky, fc.record({ commands: fc.array(tricky) }));
  const property = fc.property(
    value,
    fc.array(value),
    fc.integer({ min: 1, max: 9 }),
    fc.nat(2),
    (before, commands, step, indent) => {
      const text = JSON.stringify({ before, commands, after: [before] }, null, indent);
      const splitter = new CommandSplitter();
      const found = [];
      for (let at = 0; at < text.length; at += step) found.push(...splitter.push(text.slice(at, at + step)));
      expect({ ...JSON.parse(splitter.rest), commands: found.map((item) => JSON.parse(item)) }).toEqual(
        JSON.parse(text),
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.for([
  ['Scene.render (https://a.example/b@1.js:10:5)', 'Scene.render', 'https://a.example/b@1.js', 10],
  ['render@https://a.example/b@1.js:10:5', 'render', 'https://a.example/b@1.js', 10],
  ['https://a.example:81/b@1.js:10:5', '', 'https://a.example:81/b@1.js', 10],
  ['Array.forEach (<anonymous>)', 'Array.forEach', '<anonymous>', 0],
])('the stack frame %s is taken apart', ([text, name, url, line]) => {
  expect(parseFrame(text)).toMatchObject({ name, url, line });
});
