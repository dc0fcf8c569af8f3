import { Zip, type ZipInputFile } from 'fflate';
import { checkLimit } from '../error.ts';
import { concat, type Bytes } from './chunks.ts';
import { crc32 } from './crc32.ts';
import type { Job } from './job.ts';

interface Packed {
  data: Bytes;
  crc: number;
  /** The zip method: 0 is stored, 8 deflated. */
  compression: 0 | 8;
}

/** Browsers deflate on the calling thread, so they get this much at a time. */
const sliceBytes = 1 << 16;
/** A fixed date makes equal captures equal files. */
const mtime = '2000-01-01T00:00:00';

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

  async addText(name: string, text: string): Promise<void> {
    const bytes = new TextEncoder().encode(text);
    checkLimit('jsonPartBytes', bytes.length);
    await this.add(name, bytes);
  }

  /** The caller may reuse `bytes` afterwards. */
  async add(filename: string, bytes: Bytes): Promise<void> {
    checkLimit('unpackedBytes', (this.#unpackedBytes += bytes.length));
    const { data, ...packed } = (await this.#isNoise(bytes)) ? await this.#store(bytes) : await this.#deflate(bytes);
    const entry: ZipInputFile = { filename, mtime, size: bytes.length, ...packed };
    this.#zip.add(entry);
    entry.ondata?.(null, data, true);
    this.#blobs.push(new Blob(this.#chunks.splice(0)));
  }

  finish(): Blob {
    this.#zip.end();
    return new Blob([...this.#blobs, ...this.#chunks], { type: 'application/x-framelens' });
  }

  /** Deflate is at its slowest where it gains least, so a large entry is tried by samples first. */
  async #isNoise(bytes: Bytes): Promise<boolean> {
    if (bytes.length < 16 * sliceBytes) return false;
    const sample = new Uint8Array(sliceBytes);
    const run = sliceBytes / 4;
    for (let index = 0; index < 4; index++) {
      const start = Math.floor((index / 3) * (bytes.length - run));
      sample.set(bytes.subarray(start, start + run), index * run);
    }
    return (await this.#deflate(sample)).data.length > 0.85 * sample.length;
  }

  async #store(bytes: Bytes): Promise<Packed> {
    let crc = 0;
    for (let at = 0; at < bytes.length; at += sliceBytes) {
      crc = crc32(bytes.subarray(at, at + sliceBytes), crc);
      await this.#job.breathe();
    }
    return { data: bytes, crc, compression: 0 };
  }

  /** Gzip is deflate with a 10-byte header and, at its end, the checksum that a zip needs too. */
  async #deflate(bytes: Bytes): Promise<Packed> {
    const { readable, writable } = new CompressionStream('gzip');
    const output = readAll(readable);
    const writer = writable.getWriter();
    try {
      for (let at = 0; at < bytes.length; at += sliceBytes) {
        await writer.write(bytes.subarray(at, at + sliceBytes));
        await this.#job.breathe();
      }
    } finally {
      await writer.close();
    }
    const gzip = await output;
    const trailer = gzip.length - 8;
    return {
      data: gzip.subarray(10, trailer),
      crc: new DataView(gzip.buffer).getInt32(trailer, true),
      compression: 8,
    };
  }
}

/** Unlike a Response, this needs no further task, which in a busy page would cost a frame for each entry. */
async function readAll(readable: ReadableStream<Uint8Array>): Promise<Bytes> {
  const reader = readable.getReader();
  const chunks: Uint8Array[] = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) chunks.push(next.value);
  return concat(chunks);
}
