import type { Image, Texels } from '../../capture/model.ts';
import { GL } from '../../gl/constants.ts';
import { Unreachable, type Device } from '../../readback/device.ts';
import { readImage, stepsToRead } from '../../readback/read.ts';
import type { Aspect, Surface } from '../../readback/surface.ts';
import { isUniform } from '../../readback/texels.ts';
import type { Backlog, Subject } from './backlog.ts';
import { grab, type Grab } from './grab.ts';
import type { Job } from './job-queue.ts';

/**
 * One aspect of one image, as it was before the frame. It is read after the frame, straight from the page's object,
 * unless the page is about to change it.
 */
export class Piece {
  readonly surface: Surface;
  readonly aspect: Aspect;
  /** The frame may have read it. */
  wanted = false;
  readonly #device: Device;
  readonly #backlog: Backlog;
  readonly #subject: Subject;
  readonly #job: Job;
  readonly #obstacle?: string;
  #grab?: Grab;

  constructor(device: Device, backlog: Backlog, object: number, surface: Surface, aspect: Aspect, obstacle?: string) {
    this.surface = surface;
    this.aspect = aspect;
    this.#device = device;
    this.#backlog = backlog;
    this.#obstacle = obstacle;
    this.#subject = { what: describe(surface, aspect), object };
    this.#job = backlog.add(
      this.#subject,
      () => this.#read(),
      (texels) => this.#keep(texels),
      () => this.#grab?.release(),
      stepsToRead(surface.image),
    );
  }

  /** Whether the page's own object is still the only copy. */
  get isAtRisk(): boolean {
    return !this.#job.done && !this.#grab;
  }

  /** Makes sure of it before the page writes. */
  secure(): void {
    if (!this.isAtRisk) return;
    if (this.#job.started || this.#obstacle || this.surface.image.depth > 1) return this.#job.finish();
    this.#grab = this.#backlog.tryReading(this.#subject, () => grab(this.#device, this.surface, this.aspect));
    if (!this.#grab) this.#job.cancel();
  }

  /** Lets it go: the frame cannot depend on it. */
  drop(): void {
    if (this.isAtRisk) this.#job.cancel();
  }

  #read(): Texels | Generator<void, Texels> {
    if (this.#obstacle) throw new Unreachable(this.#obstacle);
    return this.#grab?.read() ?? readImage(this.#device, this.surface, this.aspect);
  }

  #keep(texels: Texels): void {
    const { image } = this.surface;
    image.contents = { ...image.contents, [this.aspect]: texels };
    if (!image.samples || isUniform(texels)) return;
    const { what, object } = this.#subject;
    const message = `${what} is multisampled, and WebGL gives only one value a pixel. Edges drawn before the frame may replay slightly differently.`;
    this.#backlog.noteGap({ message, object });
  }
}

function describe({ object, image }: { object: unknown; image: Image }, aspect: Aspect): string {
  const isTexture = image.target !== GL.RENDERBUFFER;
  const owner =
    object === null ? 'the drawing buffer' : isTexture ? `level ${image.level} of the texture` : 'the renderbuffer';
  return `The earlier ${aspect === 'color' ? 'colour' : aspect} of ${owner}`;
}
