import { gzipSync, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { edited, fixture, open, refusal, spectorText } from '../../test/support/files.ts';

const ours = fixture('version-1.framelens');
const text = spectorText(1).replace('halfway', 'half – wäy 😀');
const theirs = strToU8(text);
const utf16 = (source: string) => Buffer.from(source, 'utf16le');

describe.for([
  ['a .framelens file', ours],
  ['Spector.js JSON', theirs],
])('%s opens the same', ([, file]) => {
  test.for([
    ['gzipped', () => gzipSync(file)],
    ['zipped', () => zipSync({ 'capture.json': file })],
    ['zipped under another name', () => zipSync({ 'frame.txt': file }, { level: 0 })],
    [
      'zipped as macOS does',
      () =>
        zipSync({
          'a/': new Uint8Array(),
          '__MACOSX/a/._capture.json': strToU8('\0\x05'),
          'a/.DS_Store': strToU8('x'),
          'a/capture.json': file,
        }),
    ],
    [
      'zipped beside other files',
      () =>
        zipSync({ 'package.json': strToU8(`{"a":"${'b'.repeat(1e6)}"}`), 'notes.txt': strToU8('see'), frame: file }),
    ],
    ['gzipped and then zipped', () => zipSync({ 'a.gz': gzipSync(file) })],
  ])('%s', async ([, wrap]) => expect(await open(wrap())).toEqual(await open(file)));
});

test.for([
  ['a byte-order mark', `\ufeff${text}`],
  ['UTF-16LE with a mark', utf16(`\ufeff${text}`)],
  ['UTF-16BE with a mark', utf16(`\ufeff${text}`).swap16()],
  ['UTF-16LE without a mark', utf16(text)],
  ['UTF-16BE without a mark', utf16(text).swap16()],
  ['pretty-printing and CRLF', `\r\n${JSON.stringify(JSON.parse(text), null, '\t').replaceAll('\n', '\r\n')}\r\n`],
])('Spector.js JSON with %s opens the same', async ([, file]) => expect(await open(file)).toEqual(await open(text)));

test('a .framelens file that was unpacked and zipped again as a folder opens', async () => {
  const entries = Object.entries(unzipSync(ours)).reverse();
  expect(await open(zipSync(Object.fromEntries(entries.map(([name, data]) => [`frame/${name}`, data]))))).toEqual(
    await open(ours),
  );
});

test.for([
  ['a .framelens file', ours],
  ['JSON', theirs],
  ['gzipped JSON', gzipSync(theirs)],
  ['a gzipped .framelens file', gzipSync(ours)],
])('%s that is cut anywhere is called cut short', async ([, file]) => {
  for (const length of [1, 3, 30, 100, file.length >> 1, file.length - 30, file.length - 1]) {
    expect(await refusal(file.subarray(0, length)), `${length} bytes`).toMatchObject({
      reason: 'cutShort',
      message: expect.stringContaining('cut short'),
    });
  }
});

test.for([
  ['nothing', ''],
  ['text', 'Hello'],
  ['an image', new Uint8Array([0x89, 0x50, 0x4e, 0x47, 13, 10])],
  ['other JSON', '{"name":"a","commands":["build"]}'],
  ['JSON with other commands', '{"commands":[{"name":"build"}]}'],
  ['a JSON list', '[1,2]'],
  ['another zip', zipSync({ 'a.txt': strToU8('a'), 'b.json': strToU8('{}') })],
  ['an empty zip', zipSync({})],
  ['endless wrapping', [1, 2, 3, 4, 5, 6].reduce((file) => gzipSync(file), ours)],
])('%s is called no capture', async ([, file]) => {
  expect(await refusal(file)).toMatchObject({
    reason: 'notACapture',
    message: expect.stringContaining('not a capture'),
  });
});

test('a newer format version is named, whatever else has changed', async () => {
  for (const file of [
    edited(ours, 'capture.json', (json) => (json.formatVersion = 2)),
    zipSync({ 'capture.json': strToU8('{"formatVersion":2}') }),
  ]) {
    expect(await refusal(file)).toMatchObject({
      reason: 'newerVersion',
      message: expect.stringContaining('newer format version (2)'),
    });
  }
});

const commands = (edit) => edited(ours, 'capture/commands/0.json', edit);
const without = (name: string) => zipSync(unzipSync(ours, { filter: (entry) => entry.name !== name }));

function withFlippedContent() {
  const file = zipSync(unzipSync(ours), { level: 0 });
  file[Buffer.from(file).indexOf('data/0.bin') + 20] ^= 1;
  return file;
}

test.for([
  ['"data/0.bin" does not match its checksum', withFlippedContent],
  ['bytes of contents', () => without('data/0.bin')],
  ['"commands" does not have its 54 items', () => without('capture/commands/0.json')],
  ['commands[0].args', () => commands((list) => (list[0].args[1] = { object: 999 }))],
  ['commands[0].args', () => commands((list) => (list[0].args[1] = { object: 3, fields: null }))],
  ['commands[2].stack', () => commands((list) => (list[2].stack = 999))],
  ['content that is not in the file', () => commands((list) => (list[0].args = [{ $: 'Uint8Array', index: 999 }]))],
  ['unknown tag "constructor"', () => commands((list) => (list[0].args = [{ $: 'constructor', index: 0 }]))],
  ['the pixels do not fit', () => edited(ours, 'capture.json', (json) => json.capture.finalImage.width++)],
  [
    'device limit',
    () => edited(ours, 'capture.json', (json) => (json.capture.context.capabilities.MAX_VERTEX_ATTRIBS = 1e9)),
  ],
  [
    'object 1 is not the default',
    () => edited(ours, 'capture/objects/0.json', (list) => void (list[1].kind = 'buffer')),
  ],
  ['numbers of command 0 are written as text', () => text.replace(/:(\d+),/g, ':"$1",')],
  ['the JSON of command 1', () => text.replace('"id":1,"startTime"', '"id":1;"startTime"')],
])('damage is named: %s', async ([words, make]) => {
  expect(await refusal(make())).toMatchObject({ reason: 'damaged', message: expect.stringContaining(words) });
});

test("a file's text cannot put terminal escapes into a message", async () => {
  const { message } = await refusal(commands((list) => (list[0].args = [{ $: '\x1b[2J' }])));
  expect(message).toContain('"?[2J"');
});
