/** Writes a PNG a band of rows at a time. PNG libraries want the whole image, and take it in one long task. */
import type { Bytes } from './file/chunks.ts';
import { crc32 } from './file/crc32.ts';
import { applyFilter } from './file/filter.ts';
import type { Pixels } from './model.ts';

const signature = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
/** Bit depth, RGBA, and the only compression and filter methods, without interlacing. */
const layout = [8, 6, 0, 0, 0];
const differenceFromLeft = 1;

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
}

function chunk(type: string, data: Bytes): Bytes[] {
  const name = new TextEncoder().encode(type);
  const [length, checksum] = [data.length, crc32(data, crc32(name))].map((each) => Uint8Array.from(bigEndian(each)));
  return [length, name, data, checksum];
}

function scanlines({ width, height, rgba }: Pixels): Bytes {
  const rowBytes = width * 4;
  const lines = new Uint8Array((rowBytes + 1) * height);
  for (let row = 0; row < height; row++) {
    const line = lines.subarray(row * (rowBytes + 1), (row + 1) * (rowBytes + 1));
    line[0] = differenceFromLeft;
    applyFilter(line.subarray(1), rgba.subarray(row * rowBytes), 0, [4, 0]);
  }
  return lines;
}

/** `bands` go from the top down, and together have this size. */
export async function pngOfBands(width: number, height: number, bands: AsyncIterable<Pixels>): Promise<Blob> {
  const header = chunk('IHDR', Uint8Array.from([...bigEndian(width), ...bigEndian(height), ...layout]));
  const { readable, writable } = new CompressionStream('deflate');
  const parts: BlobPart[] = [signature, ...header];
  const collecting = readable.pipeTo(
    new WritableStream({ write: (packed: Bytes) => void parts.push(...chunk('IDAT', packed)) }),
  );
  const writer = writable.getWriter();
  try {
    for await (const band of bands) await writer.write(scanlines(band));
  } finally {
    await writer.close();
  }
  await collecting;
  return new Blob([...parts, ...chunk('IEND', new Uint8Array())], { type: 'image/png' });
}
