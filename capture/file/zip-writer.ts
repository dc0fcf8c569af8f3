import { Zip, type ZipInputFile } from 'fflate';
import { checkLimit } from '../error.ts';
import { lengthOf, type Bytes } from './chunks.ts';
import { crc32 } from './crc32.ts';
import type { Job } from './job.ts';

/** Browsers deflate on the calling thread, so they get this much at a time. */
const sliceBytes = 1 << 16;
/** Each Blob is a trip to the browser's process, so small entries wait for others. */
const blobBytes = 1 << 18;
/** A fixed date makes equal captures equal files. */
const mtime = '2000-01-01T00:00:00';
const methods = { stored: 0, deflated: 8 };

/** Builds a zip in a Blob, entry by entry, so that the script's heap holds only one entry at a time. */
export class ZipWriter {
  readonly #job: Job;
  readonly #blobs: Blob[] = [];
  readonly #chunks: Bytes[] = [];
  readonly #zip = new Zip((error, chunk) => {
    if (error) throw error;
    this.#chunks.push(chunk as Bytes);
  });
  #unpackedBytes = 0;

  constructor(job: Job) {
    this.#job = job;
  }

  async addJson(name: string, pieces: Bytes[]): Promise<void> {
    checkLimit('jsonPartBytes', lengthOf(pieces));
    await this.#add(name, pieces, false);
  }

  /** The caller may reuse `bytes` afterwards. */
  async addData(name: string, bytes: Bytes): Promise<void> {
    await this.#add(name, [bytes], await this.#isNoise(bytes));
  }

  finish(): Blob {
    this.#zip.end();
    return new Blob([...this.#blobs, ...this.#chunks], { type: 'application/x-framelens' });
  }

  async #add(filename: string, pieces: Bytes[], isStored: boolean): Promise<void> {
    const size = lengthOf(pieces);
    checkLimit('unpackedBytes', (this.#unpackedBytes += size));
    let crc = 0;
    for (const slice of slicesOf(pieces)) {
      crc = crc32(slice, crc);
      if (this.#job.due) await this.#job.breathe();
    }
    const packed = isStored ? pieces : await this.#deflate(pieces);
    const entry: ZipInputFile = { filename, mtime, size, crc, compression: methods[isStored ? 'stored' : 'deflated'] };
    this.#zip.add(entry);
    packed.forEach((chunk, index) => entry.ondata?.(null, chunk, index === packed.length - 1));
    if (isStored || lengthOf(this.#chunks) >= blobBytes) this.#blobs.push(new Blob(this.#chunks.splice(0)));
  }

  /** Deflate is at its slowest where it gains least, so a large entry is tried by samples first. */
  async #isNoise(bytes: Bytes): Promise<boolean> {
    if (bytes.length < 4 * sliceBytes) return false;
    const run = 1 << 12;
    let packed = 0;
    for (const start of [0, bytes.length >> 1, bytes.length - run])
      packed += lengthOf(await this.#deflate([bytes.subarray(start, start + run)]));
    return packed > 0.85 * 3 * run;
  }

  async #deflate(pieces: Bytes[]): Promise<Bytes[]> {
    const { readable, writable } = new CompressionStream('deflate-raw');
    const output = readAll(readable);
    const writer = writable.getWriter();
    try {
      for (const slice of slicesOf(pieces)) {
        await writer.write(slice);
        await this.#job.breathe();
      }
    } finally {
      await writer.close();
    }
    return output;
  }
}

function* slicesOf(pieces: Bytes[]): Generator<Bytes> {
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; at += sliceBytes) yield piece.subarray(at, at + sliceBytes);
  }
}

/** Unlike a Response, this needs no further task, which in a busy page would cost a frame for each entry. */
async function readAll(readable: ReadableStream<Bytes>): Promise<Bytes[]> {
  const reader = readable.getReader();
  const chunks: Bytes[] = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) chunks.push(next.value);
  return chunks;
}
