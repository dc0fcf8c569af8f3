/** Text and JSON as editors save them. */
import { readFile } from 'node:fs/promises';
import { messageOf } from '../capture/wording.ts';
import { cannot } from './failure.ts';

/** UTF-8 or UTF-16, with or without a byte-order mark. Throws on any other encoding rather than guess. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  const encoding = isLittle ? 'utf-16le' : isBig ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const [before] = new TextDecoder(encoding).decode(bytes).split('\ufffd');
    throw new Error(`line ${before.split('\n').length} is not ${encoding.toUpperCase()} text. Save the file as UTF-8`);
  }
}

export async function readText(path: string): Promise<string> {
  try {
    return decodeText(await readFile(path));
  } catch (error) {
    throw cannot(`read ${path}`, error);
  }
}

/** Allows comments and trailing commas. The error gives the line. */
export function parseLooseJson(text: string, name: string): unknown {
  if (text.trim() === '') throw new Error(`${name} is empty.`);
  const blank = (match: string, quoted?: string): string => quoted ?? match.replace(/[^\n]/g, ' ');
  const plain = text
    .replace(/("(?:[^"\\\n]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g, blank)
    .replace(/("(?:[^"\\\n]|\\.)*")|,(?=\s*[\]}])/g, blank);
  try {
    return JSON.parse(plain);
  } catch (error) {
    const where = (_all: string, at: string): string => ` on line ${plain.slice(0, Number(at)).split('\n').length}`;
    const reason = messageOf(error)
      .replace(/(?: in JSON)? at position (\d+).*/, where)
      .replace(/ is not valid JSON$/, '');
    throw new Error(`${name} is not valid JSON: ${reason.replace(/\s+/g, ' ')}.`, { cause: error });
  }
}
