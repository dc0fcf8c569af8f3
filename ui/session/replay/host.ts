/** Where jobs run: in a worker if there can be one, and otherwise in the page. */
import type { Steps } from '../../../analysis/slices.ts';
import type { Capture } from '../../../capture/model.ts';
import { Replayer } from '../../../replay/replayer.ts';
import { inSlices, type Progress } from '../../parts/slices.ts';
import { messageOf } from '../../parts/units.ts';
import { jobs, type JobContext, type JobName } from './jobs.ts';

/** `unstarted` and `lost` are failures of the replay as a whole, and `failed` of this one job. */
export type Outcome = { value: unknown } | { failure: 'unstarted' | 'lost' | 'failed'; message: string };

export interface JobRunner {
  run(name: JobName, input: unknown, progress: Required<Progress>): Promise<Outcome>;
  dispose(): void;
}

const commandsPerStep = 64;
const lostMessage = 'The replay lost its WebGL context: the frame may be too much for this GPU, or the GPU was reset.';

export class ReplayHost implements JobRunner {
  readonly #capture: Capture;
  #replayer?: Replayer;

  constructor(capture: Capture) {
    this.#capture = capture;
  }

  async run(name: JobName, input: unknown, progress: Required<Progress>): Promise<Outcome> {
    let wantedReplay = false;
    const context: JobContext = {
      capture: this.#capture,
      progress,
      replayTo: async (command) => {
        wantedReplay = true;
        const replayer = (this.#replayer ??= new Replayer(this.#capture));
        if (command !== undefined) await inSlices(seek(replayer, command), progress);
        // Reading back waits for the GPU. A worker may; a page should not.
        if (typeof document !== 'undefined') await gpuIdle(replayer.gl);
        return replayer;
      },
    };
    let outcome: Outcome;
    try {
      outcome = { value: await jobs[name](context, input as never) };
    } catch (error) {
      outcome = { failure: wantedReplay && !this.#replayer ? 'unstarted' : 'failed', message: messageOf(error) };
    }
    // A lost context reads back as zeros, which must not pass for a picture.
    return wantedReplay && this.#replayer?.gl.isContextLost() ? { failure: 'lost', message: lostMessage } : outcome;
  }

  dispose(): void {
    this.#replayer?.dispose();
  }
}

function* seek(replayer: Replayer, command: number): Steps<void> {
  if (replayer.position > command) replayer.runTo(-1);
  const start = replayer.position;
  for (let at = start + commandsPerStep; at < command; at += commandsPerStep) {
    replayer.runTo(at);
    yield (at - start) / (command - start);
  }
  replayer.runTo(command);
}

async function gpuIdle(gl: WebGLRenderingContext | WebGL2RenderingContext): Promise<void> {
  if (!('fenceSync' in gl)) return;
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  if (!fence) return;
  gl.flush();
  while (gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED) {
    await new Promise((resolve) => setTimeout(resolve));
  }
  gl.deleteSync(fence);
}
