import { openAsBlob } from 'node:fs';
import { readCapture } from '../../capture/file/read.ts';
import type { Capture } from '../../capture/model.ts';
import { messageOf } from '../../capture/wording.ts';
import { checkReadable } from '../files.ts';
import type { Reporter } from '../reporter.ts';
import { percent } from '../wording.ts';

/** Reads a file of either kind in Node, with no browser. */
export async function openCaptureFile(file: string, { progress }: Reporter = {}): Promise<Capture> {
  await checkReadable(file);
  const worthShowing = Date.now() + 500;
  const onProgress = (fraction: number): void => {
    if (Date.now() > worthShowing) progress?.(`Reading ${file}`, percent(fraction));
  };
  try {
    return await readCapture(await openAsBlob(file), { onProgress });
  } catch (error) {
    throw new Error(`${file}: ${messageOf(error)}`, { cause: error });
  }
}
