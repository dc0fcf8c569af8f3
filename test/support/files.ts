/** Fixtures, and ways to take a .framelens file apart and put it together again. */
import { readFileSync } from 'node:fs';
import { gunzipSync, strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { CaptureError } from '../../capture/error.ts';
import { readCapture } from '../../capture/file/read.ts';

export const fixture = (name: string) => new Uint8Array(readFileSync(new URL(`../fixtures/${name}`, import.meta.url)));

/** What spectorjs 0.9.30 gave for one frame of spector-scene.ts. */
export const spectorText = (version: 1 | 2) => strFromU8(gunzipSync(fixture(`spector-webgl${version}.json.gz`)));

export const bytesOfBlob = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());

export const open = (data: Uint8Array | string) => readCapture(new Blob([data as BlobPart]));

/** The error that a file is refused with. */
export async function refusal(data: Uint8Array | string): Promise<CaptureError> {
  const outcome = await open(data).catch((error) => error);
  if (outcome instanceof CaptureError) return outcome;
  throw outcome instanceof Error ? outcome : new Error('The file opened.');
}

/** A copy of a zip with one JSON entry edited in place, or replaced by the text that `edit` returns. */
export function edited(zip: Uint8Array, name: string, edit: (json) => unknown): Uint8Array {
  const entries = unzipSync(zip);
  const json = JSON.parse(strFromU8(entries[name]));
  const text = edit(json);
  return zipSync({ ...entries, [name]: strToU8(typeof text === 'string' ? text : JSON.stringify(json)) }, { level: 1 });
}

/** Whole numbers below a bound, the same for the same seed. */
export function seeded(seed: number): (bound: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}
