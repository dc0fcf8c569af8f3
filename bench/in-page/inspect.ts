/** The measurements made on a saved file. */
import { diffCaptures } from '../../analysis/diff.ts';
import { analyse } from '../../analysis/frame.ts';
import { readCapture } from '../../capture/file/read.ts';
import { Replayer } from '../../replay/replayer.ts';

export interface FileTimes {
  open: number;
  diff: number;
  resourceBytes: number;
  /** For draws all over the frame, each reached from the frame's end. */
  anyDraw: number[];
  /** For the draw after each of those. */
  nextDraw: number[];
  /** Reading the same picture again, with nothing to replay. */
  readback: number[];
}

function timed(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

async function inspect(url: string, pictures: number): Promise<FileTimes> {
  const file = await (await fetch(url)).blob();
  const start = performance.now();
  const capture = await readCapture(file);
  const frame = analyse(capture);
  const { paints } = frame;
  const open = performance.now() - start;
  const copy = await readCapture(file);
  const times: FileTimes = {
    open,
    resourceBytes: frame.statistics.memory.reduce((sum, { bytes }) => sum + bytes, 0),
    diff: timed(() => diffCaptures(capture, copy)),
    anyDraw: [],
    nextDraw: [],
    readback: [],
  };

  const replayer = new Replayer(capture);
  const show = (id: number): number => {
    const [address] = frame.targetOf(id).attachments;
    return timed(() => (replayer.runTo(id), replayer.picture(address)));
  };
  for (let sample = 0; sample < pictures; sample++) {
    const index = Math.floor(((sample + 0.5) / pictures) * (paints.length - 1));
    replayer.finalImage();
    times.anyDraw.push(show(paints[index]));
    times.nextDraw.push(show(paints[index + 1]));
    times.readback.push(show(paints[index + 1]));
  }
  replayer.dispose();
  return times;
}

declare global {
  var inspectFile: typeof inspect;
}

globalThis.inspectFile = inspect;
