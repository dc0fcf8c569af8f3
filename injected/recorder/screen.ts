/**
 * The drawing buffer, which the browser blanks on its own: after it shows a frame, and when the canvas is sized.
 * Nothing announces the first, so it is looked for whenever the page comes back to the drawing buffer in a later task.
 */
import type { Capture, DrawingBuffer, Texels } from '../../capture/model.ts';
import { GL } from '../../gl/constants.ts';
import type { CallArguments } from '../../gl/table/arguments.ts';
import { DefaultObject } from '../../gl/values.ts';
import { aspectAt } from '../../readback/bindings.ts';
import { toPixels } from '../../readback/display.ts';
import { complete, readRect } from '../../readback/read.ts';
import { drawingBufferSurface, surfaceFormat, type Surface } from '../../readback/surface.ts';
import type { Catalog } from './catalog.ts';
import { pointsReplaced } from './clears.ts';
import { describeDrawingBuffer } from './context-info.ts';
import { grab, type Grab } from './grab.ts';
import { Piece } from './piece.ts';
import { screenPoints } from './targets.ts';

export class Screen {
  readonly #catalog: Catalog;
  readonly #capture: Capture;
  readonly #isPreserved: boolean;
  #shape: DrawingBuffer;
  /** The picture as the page last left it. */
  #latest?: { surface: Surface; grab: Grab };
  #isPainted = false;
  /** How likely it is that the browser has blanked the drawing buffer since the page last used it. */
  #blanked: 'no' | 'maybe' | 'likely' = 'no';
  #isResized = false;

  constructor(catalog: Catalog, capture: Capture) {
    const { context, backlog, screen } = catalog;
    this.#catalog = catalog;
    this.#capture = capture;
    this.#shape = capture.context.drawingBuffer;
    this.#isPreserved = capture.context.attributes.preserveDrawingBuffer === true;
    const surface = drawingBufferSurface(context.device);
    surface.image.samples = Number(capture.context.capabilities.SAMPLES);
    screen.record.images = [surface.image];
    // WebGL1 can never read the drawing buffer's depth or stencil. Unless it is preserved, they start out clear.
    const points = context.version === 2 || this.#isPreserved ? screenPoints(context) : [GL.COLOR_ATTACHMENT0];
    screen.pieces = points.map(
      (point) => new Piece(context.device, backlog, DefaultObject.framebuffer, surface, aspectAt(point)),
    );
  }

  /** Before a call reads or paints the drawing buffer. */
  beforeUse(args: CallArguments, paints: boolean): void {
    if (this.#blanked !== 'no') this.#noteReset(args);
    this.#isPainted ||= paints;
  }

  /** The page's code has returned to the browser, which may now show the frame. */
  afterTask(): void {
    this.#keepPicture();
    // Also when it is preserved, since an attribute can size the canvas without passing the hooks.
    if (this.#blanked === 'no') this.#blanked = 'maybe';
  }

  nextFrame(): void {
    this.afterTask();
    if (!this.#isPreserved) this.#blanked = 'likely';
  }

  beforeReset(cause: 'resize' | 'transfer'): void {
    this.#keepPicture();
    for (const piece of this.#catalog.screen.pieces) if (piece.wanted) piece.secure();
    this.#blanked = 'likely';
    this.#isResized ||= cause === 'resize';
  }

  /** After drawingBufferStorage, which replay runs like any other command. */
  afterStorage(): void {
    this.#shape = describeDrawingBuffer(this.#catalog.context.device);
    this.#blanked = 'no';
    this.#isPainted = true;
    for (const piece of this.#catalog.screen.pieces) piece.drop();
  }

  /** Queues the final image, or lets it go. */
  end(keepsImage: boolean): void {
    const { backlog, screen } = this.#catalog;
    if (this.#isResized && !backlog.isLost && this.#noteReset()) this.#isPainted = true;
    if (!this.#latest && !this.#isPainted) screen.pieces[0].wanted = this.#isPainted = true;
    if (keepsImage) this.#keepPicture();
    if (!keepsImage || !this.#latest) return this.cancel();
    const { surface, grab: latest } = this.#latest;
    const keep = (texels: Texels): void =>
      void (this.#capture.finalImage = toPixels(texels, surfaceFormat(surface, 'color'), 'color'));
    backlog.add({ what: 'The final image' }, latest.read, keep, latest.release);
  }

  cancel(): void {
    this.#latest?.grab.release();
  }

  #keepPicture(): void {
    if (!this.#isPainted) return;
    this.#isPainted = false;
    const { context, backlog } = this.#catalog;
    const surface = drawingBufferSurface(context.device);
    const taken = backlog.tryReading({ what: 'The final image' }, () => grab(context.device, surface, 'color'));
    if (!taken) return;
    this.cancel();
    this.#latest = { surface, grab: taken };
  }

  /** Adds an event if the drawing buffer was reset, and says whether it was. */
  #noteReset(args?: CallArguments): boolean {
    const drawingBuffer = describeDrawingBuffer(this.#catalog.context.device);
    const wasReset = JSON.stringify(drawingBuffer) !== JSON.stringify(this.#shape) || this.#wasBlanked(args);
    this.#shape = drawingBuffer;
    this.#blanked = 'no';
    this.#isResized = false;
    if (!wasReset) return false;
    for (const piece of this.#catalog.screen.pieces) piece.drop();
    this.#capture.events.push({ kind: 'drawingBuffer', at: this.#capture.commands.length, drawingBuffer });
    return true;
  }

  #wasBlanked(args?: CallArguments): boolean {
    const isLikely = this.#blanked === 'likely';
    if (!isLikely && this.#isPreserved) return false;
    const { context } = this.#catalog;
    const surface = drawingBufferSurface(context.device);
    if (args?.spec.op === 'clear') {
      const points = screenPoints(context).filter((point) => point !== GL.STENCIL_ATTACHMENT);
      const replaced = pointsReplaced(
        context,
        args,
        points.map((point) => ({ point, surface })),
      );
      if (replaced.length === points.length) return isLikely;
    }
    if (!isBlank(readRect(context.device, surface, 'color'))) return false;
    // A picture that was blank already tells nothing, and its depth may still be there.
    return isLikely || (this.#latest !== undefined && !isBlank(readWhole(this.#latest.grab)));
  }
}

function readWhole({ read }: Grab): Texels {
  const result = read();
  return 'data' in result ? result : complete(result);
}

function isBlank({ data }: Texels): boolean {
  for (let index = 0; index < data.length; index++) if (data[index] !== 0) return false;
  return true;
}
