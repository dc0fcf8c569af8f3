import { Zip, type ZipInputFile } from 'fflate';
import { checkLimit } from '../error.ts';
import { crc32 } from './crc32.ts';
import type { Job } from './job.ts';

type Bytes = Uint8Array<ArrayBuffer>;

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
    const output = new Response(readable).arrayBuffer();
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
    const trailer = gzip.byteLength - 8;
    return {
      data: new Uint8Array(gzip, 10, trailer - 10),
      crc: new DataView(gzip).getInt32(trailer, true),
      compression: 8,
    };
  }
}
