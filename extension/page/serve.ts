/** Lets the extension drive one frame's `PageControl`, and sends it every capture as a file. */
import { writeCapture } from '../../capture/file/write.ts';
import type { Capture } from '../../capture/model.ts';
import { messageOf } from '../../capture/wording.ts';
import type { CaptureRequest, PageControl, PageStatus } from '../../injected/control.ts';
import { summarise } from '../../ui/captures/summary.ts';
import { dispatch, type Boot, type Handlers, type ToFrame } from '../messages.ts';
import { expectTools } from './load-tools.ts';
import type { FromArmed, ToArmed } from './port.ts';

export function serveControl(control: PageControl, port: MessagePort, boot: Boot): void {
  const post: (message: FromArmed) => void = port.postMessage.bind(port);
  /** The popup may be closed when a capture fails, so the reason waits here until the next one. */
  let failure: string | undefined;
  let beingWritten = 0;

  function fail(error: unknown): void {
    if ((error as Error | undefined)?.name !== 'AbortError') failure = `The last capture failed. ${messageOf(error)}`;
  }

  function capture(request: CaptureRequest): void {
    failure = undefined;
    control.capture(request).catch(fail);
  }

  async function deliver(capture: Capture): Promise<void> {
    beingWritten++;
    try {
      post({ captured: [await writeCapture(capture), summarise(capture), capture.about.createdAt] });
    } finally {
      beingWritten--;
    }
  }

  function status(): PageStatus {
    const { capturing, notices, ...rest } = control.status();
    return {
      ...rest,
      capturing: capturing === 'no' && beingWritten > 0 ? 'finishing' : capturing,
      notices: failure ? [failure, ...notices] : notices,
    };
  }

  const handlers: Handlers<ToFrame> = {
    status,
    capture,
    cancel: () => control.cancel(),
    pause: () => control.pause(),
    play: () => control.play(),
    nextFrame: () => control.nextFrame(),
    setShaderCompileDelay: (milliseconds) => control.setShaderCompileDelay(milliseconds),
    rebuildProgram: (...args) => control.rebuildProgram(...args),
  };

  port.onmessage = ({ data: { id, call } }: MessageEvent<ToArmed>) =>
    dispatch(handlers, call)?.then((reply) => post({ id, reply }));
  expectTools(() => post('needTools'), boot.allowsEval ?? false);
  control.onCapture((complete) => void deliver(complete).catch(fail));
  if (boot.compileDelay) control.setShaderCompileDelay(boot.compileDelay);
  if (boot.capture) capture(boot.capture);
}
