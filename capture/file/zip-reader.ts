/** Reads a zip's entries straight from a Blob. Zip libraries want all of it in memory, and check no checksum. */
import { checkLimit, cutShort, damaged, notACapture, quoted } from '../error.ts';
import { bytesAt, chunksOf, inflated, type Chunks } from './chunks.ts';
import { crc32 } from './crc32.ts';

export interface ZipEntry {
  name: string;
  /** Once unpacked. */
  size: number;
  packedSize: number;
  headerOffset: number;
  method: number;
  encrypted: boolean;
  crc: number;
}

const signatures = { local: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, end64Locator: 0x07064b50 };
const endBytes = 22;
const locatorBytes = 20;
const largestComment = 0xffff;
const largestDirectory = 1 << 25;
/** In a 32-bit field, this says that the value is in the ZIP64 record. */
const see64 = 0xffffffff;

async function viewAt(blob: Blob, start: number, length: number): Promise<DataView> {
  return new DataView((await bytesAt(blob, start, length)).buffer);
}

export async function zipEntries(blob: Blob): Promise<ZipEntry[]> {
  let entries: ZipEntry[];
  try {
    entries = parseDirectory(await readDirectory(blob));
  } catch (error) {
    // A DataView throws this when a length or an offset points outside it.
    throw error instanceof RangeError ? damaged("its zip's list of entries cannot be read") : error;
  }
  checkLimit(
    'unpackedBytes',
    entries.reduce((sum, entry) => sum + entry.size, 0),
  );
  return entries;
}

async function readDirectory(blob: Blob): Promise<DataView> {
  const tailBytes = Math.min(blob.size, locatorBytes + endBytes + largestComment);
  const tail = await viewAt(blob, blob.size - tailBytes, tailBytes);
  for (let end = tailBytes - endBytes; end >= 0; end--) {
    if (tail.getUint32(end, true) !== signatures.end) continue;
    let size = tail.getUint32(end + 12, true);
    let offset = tail.getUint32(end + 16, true);
    if (end >= locatorBytes && tail.getUint32(end - locatorBytes, true) === signatures.end64Locator) {
      const record = await viewAt(blob, Math.min(blob.size, Number(tail.getBigUint64(end - 12, true))), 56);
      size = Number(record.getBigUint64(40, true));
      offset = Number(record.getBigUint64(48, true));
    }
    if (size > largestDirectory || offset + size > blob.size) throw new RangeError();
    return viewAt(blob, offset, size);
  }
  throw cutShort('it begins as a zip, but the end of the zip is missing');
}

function parseDirectory(view: DataView): ZipEntry[] {
  const entries: ZipEntry[] = [];
  const decoder = new TextDecoder();
  for (let at = 0; at < view.byteLength;) {
    if (view.getUint32(at, true) !== signatures.entry) throw new RangeError();
    const nameLength = view.getUint16(at + 28, true);
    const extras = at + 46 + nameLength;
    const extrasEnd = extras + view.getUint16(at + 30, true);
    const entry: ZipEntry = {
      // Some Windows tools write backslashes.
      name: decoder.decode(new Uint8Array(view.buffer, at + 46, nameLength)).replaceAll('\\', '/'),
      encrypted: (view.getUint16(at + 8, true) & 1) === 1,
      method: view.getUint16(at + 10, true),
      crc: view.getInt32(at + 16, true),
      packedSize: view.getUint32(at + 20, true),
      size: view.getUint32(at + 24, true),
      headerOffset: view.getUint32(at + 42, true),
    };
    for (let extra = extras; extra + 4 <= extrasEnd; extra += 4 + view.getUint16(extra + 2, true)) {
      if (view.getUint16(extra, true) !== 1) continue;
      const wide = (['size', 'packedSize', 'headerOffset'] as const).filter((field) => entry[field] === see64);
      wide.forEach((field, index) => (entry[field] = Number(view.getBigUint64(extra + 4 + 8 * index, true))));
    }
    entries.push(entry);
    at = extrasEnd + view.getUint16(at + 32, true);
  }
  return entries;
}

/** An entry's bytes: never more than it declares, and checked against its checksum at the end. */
export async function* entryChunks(blob: Blob, entry: ZipEntry, onRead?: (bytes: number) => void): Chunks {
  const name = quoted(entry.name);
  if (entry.encrypted) throw notACapture(`${name} in this zip has a password, so unzip it first`);
  if (entry.method !== 0 && entry.method !== 8) {
    throw notACapture(`${name} in this zip is packed by a method other than deflate, so unzip it first`);
  }
  const header = await viewAt(blob, Math.min(blob.size, entry.headerOffset), 30);
  if (header.byteLength < 30 || header.getUint32(0, true) !== signatures.local) {
    throw damaged(`${name} is not where the zip says it is`);
  }
  const start = entry.headerOffset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  const packed = chunksOf(blob.slice(start, Math.min(blob.size, start + entry.packedSize)));
  let size = 0;
  let crc = 0;
  for await (const chunk of entry.method === 0 ? packed : inflated(packed, 'deflate-raw')) {
    size += chunk.length;
    if (size > entry.size) throw damaged(`${name} is over the unpacked size that the zip gives as its limit`);
    crc = crc32(chunk, crc);
    onRead?.(chunk.length);
    yield chunk;
  }
  if (size !== entry.size || crc !== entry.crc) throw damaged(`${name} does not match its checksum`);
}
