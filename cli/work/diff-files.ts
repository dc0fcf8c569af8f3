import { diffDraws, diffSteps, type CaptureDiff, type DrawDiff } from '../../analysis/diff.ts';
import { orNothing } from '../../analysis/frame.ts';
import type { Capture, Pixels } from '../../capture/model.ts';
import { encodePng } from '../../capture/png.ts';
import { withoutPictures, type PlainDifference } from '../../replay/compare/plain.ts';
import { firstRecordedDifference } from '../../replay/compare/recorded.ts';
import { comparePixels } from '../../replay/verify.ts';
import type { BrowserOptions } from '../browser/launch.ts';
import { withReplay } from '../browser/replay-session.ts';
import { prepareOutput, writeAtomically } from '../files.ts';
import { openCaptureFile } from './open-capture.ts';
import { rendererOf } from '../../analysis/summary.ts';
import { messageOf } from '../../capture/wording.ts';
import { reporting } from '../reporter.ts';

export interface DiffOptions extends BrowserOptions {
  /** False to start no browser. */
  replay?: boolean;
  /** Where to write the difference of the final images, if they have one. */
  png?: string;
}

export interface DiffReport extends Pick<CaptureDiff, 'identical' | 'commands' | 'state' | 'objects'> {
  /** The canvas at the end, as recorded. Null where a file has no such image. */
  image: { differingPixels: number; largestDifference: number; png?: string } | null;
  /** The first draw, clear or blit whose output differs, with what differs in its inputs. */
  firstDifference: (PlainDifference & { inputs?: DrawDiff }) | null;
  replayed: boolean;
  /** What was not compared and why, as sentences. */
  notes: string[];
}

type Outputs = Pick<DiffReport, 'replayed' | 'notes'> & { first?: PlainDifference };

async function compareOutputs(
  files: string[],
  [a, b]: Capture[],
  diff: CaptureDiff,
  options: DiffOptions,
): Promise<Outputs> {
  let obstacle = a.noReplay ?? b.noReplay ?? (options.replay === false ? 'Replay is switched off.' : undefined);
  try {
    if (obstacle === undefined) {
      return await withReplay(files[0], options, async (session) => {
        options.progress?.('Replaying');
        return { first: await session.run('firstDifference', session.share(files[1])), replayed: true, notes: [] };
      });
    }
  } catch (error) {
    obstacle = messageOf(error);
  }
  const note = `${obstacle} Outputs are compared only by their recorded thumbnails.`;
  return { first: withoutPictures(firstRecordedDifference(a, b, diff)), replayed: false, notes: [note] };
}

async function compareImages([a, b]: (Pixels | undefined)[], png: string | undefined): Promise<DiffReport['image']> {
  if (!a || !b) return null;
  const { differingPixels, largestDifference, difference } = comparePixels(a, b);
  if (png === undefined || !difference) return { differingPixels, largestDifference };
  await writeAtomically(png, [encodePng(difference)]);
  return { differingPixels, largestDifference, png };
}

/** Compares two files of either kind. A browser is started only if they differ. */
export async function diffFiles(fileA: string, fileB: string, options: DiffOptions = {}): Promise<DiffReport> {
  const [a, b] = [await openCaptureFile(fileA, options), await openCaptureFile(fileB, options)];
  if (options.png !== undefined) for (const file of [fileA, fileB]) await prepareOutput(options.png, file);
  const diff = reporting('Comparing', diffSteps(a, b), options);
  const image = await compareImages([a.finalImage, b.finalImage], options.png);
  const isSame = diff.identical && !image?.differingPixels;
  const canReplay = a.noReplay === undefined && b.noReplay === undefined;
  const { first, replayed, notes }: Outputs =
    isSame && canReplay ? { replayed: false, notes: [] } : await compareOutputs([fileA, fileB], [a, b], diff, options);

  if (image?.differingPixels && replayed && !first) {
    const devices =
      rendererOf(a) === rendererOf(b) ? '' : ` One was captured on ${rendererOf(a)}, the other on ${rendererOf(b)}.`;
    notes.push(`The recorded images differ, but both replay alike here.${devices}`);
  }
  if (options.png !== undefined && !image?.png) {
    const reason = !image
      ? 'a file has no final image'
      : image.differingPixels
        ? 'the images differ in size'
        : 'the images are the same';
    notes.push(`${options.png} was not written, since ${reason}.`);
  }
  const inputs =
    first?.a !== undefined && first.b !== undefined ? orNothing(() => diffDraws(a, first.a!, b, first.b!)) : undefined;
  const { commands, state, objects } = diff;
  return {
    identical: isSame && !first,
    firstDifference: first ? { ...first, inputs } : null,
    image,
    commands,
    state,
    objects,
    replayed,
    notes,
  };
}

export async function diffDrawsOfFiles(
  files: string[],
  [idA, idB]: number[],
  options: DiffOptions = {},
): Promise<DrawDiff> {
  const a = await openCaptureFile(files[0], options);
  return diffDraws(a, idA, files[0] === files[1] ? a : await openCaptureFile(files[1], options), idB);
}
