import * as v from 'valibot';
import { CaptureError, checkLimit, damaged, quoted } from '../error.ts';
import type { Archive } from './archive.ts';
import { Decoder, parsedCost } from './decode.ts';
import { formatVersion, listFolder, manifestName } from './layout.ts';
import { readContents } from './read-contents.ts';

const versioned = v.object({ formatVersion: v.number() });
const manifestSchema = v.object({
  formatVersion: v.literal(formatVersion),
  capture: v.looseObject({}),
  lists: v.record(v.string(), v.pipe(v.number(), v.safeInteger(), v.minValue(0))),
});

/** The capture that an archive holds, still to be validated. */
export async function readFramelens(archive: Archive, manifest: unknown): Promise<unknown> {
  // Before all else, since a newer version may have changed all else.
  if (v.is(versioned, manifest) && manifest.formatVersion > formatVersion) {
    throw new CaptureError(
      'newerVersion',
      `This capture has a newer format version (${manifest.formatVersion}) than this Framelens reads (${formatVersion}). Update Framelens to open it.`,
    );
  }
  if (!v.is(manifestSchema, manifest)) throw damaged(`${manifestName} lacks a valid formatVersion, capture or lists`);
  checkLimit('commands', manifest.lists.commands ?? 0);

  let stringBytes = 0;
  const strings = await archive.list('strings', (text, index) => {
    if (typeof text !== 'string') throw damaged(`string ${index} is not text`);
    checkLimit('parsedBytes', (stringBytes += parsedCost.container + text.length));
    return text;
  });
  const decoder = new Decoder(strings, await readContents(archive));

  const fields = Object.entries(decoder.decode(manifest.capture) ?? {});
  for (const [field, length] of Object.entries(manifest.lists)) {
    const wrongLength = (): CaptureError => damaged(`the list ${quoted(field)} does not have its ${length} items`);
    const list = await archive.list(listFolder(field), (item, index) => {
      if (index >= length) throw wrongLength();
      return decoder.decode(item);
    });
    if (list.length !== length) throw wrongLength();
    fields.push([field, list]);
  }
  return Object.fromEntries(fields);
}
