import { standalonePage } from '../../replay/standalone/page.ts';
import { prepareOutput, writeAtomically } from '../files.ts';
import type { Reporter } from '../reporter.ts';
import { inChunks } from '../text-chunks.ts';
import { openCaptureFile } from './open-capture.ts';

/** Writes a page that draws the frame by itself, and gives its size in bytes. Needs no browser. */
export async function exportPage(file: string, output: string, reporter: Reporter = {}): Promise<number> {
  const capture = await openCaptureFile(file, reporter);
  const page = standalonePage(capture);
  await prepareOutput(output, file);
  if (capture.gaps.length > 0)
    reporter.notice?.('Parts of this frame were not recorded, so the page may draw it differently. It lists them.');
  return writeAtomically(output, inChunks(page));
}
