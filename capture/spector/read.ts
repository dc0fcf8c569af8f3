import { notACapture } from '../error.ts';
import type { Job } from '../file/job.ts';
import type { Capture } from '../model.ts';

export async function readSpector(text: AsyncIterable<string>, job: Job): Promise<Capture> {
  for await (const piece of text) if (piece) await job.breathe();
  throw notACapture('it is not a zip');
}
