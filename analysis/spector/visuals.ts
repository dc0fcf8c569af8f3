/** `VisualState` and texture previews, as data URLs. */
import type { Capture, RecordedPicture } from '../../capture/model.ts';
import { dataUrl } from '../../capture/png.ts';
import type { State as Group } from '../../capture/spector/types.ts';
import { GL } from '../../gl/constants.ts';
import { enumName } from '../../gl/enum-names.ts';
import { functions } from '../../gl/table/index.ts';
import { cubeFaces, imageTargets, isLayered } from '../../gl/targets.ts';
import { DefaultObject } from '../../gl/values.ts';
import { analyse, type AttachedImage, type TextureDetails } from '../frame.ts';
import type { Mentions } from './mentions.ts';
import type { PictureAddress, PictureProvider } from './source.ts';

export class Visuals {
  readonly #capture: Capture;
  readonly #mentions: Mentions;
  readonly #provider: PictureProvider | undefined;
  readonly #recorded = new Map<string, RecordedPicture['image']>();
  /** For each command, the last one up to it that may have changed a texture other than by drawing. */
  readonly #lastUpload: Int32Array;
  #previews = { epoch: '', urls: new Map<string, string | undefined>() };

  constructor(capture: Capture, mentions: Mentions, provider: PictureProvider | undefined) {
    this.#capture = capture;
    this.#mentions = mentions;
    this.#provider = provider;
    for (const { command, framebuffer, attachment, image } of capture.pictures) {
      this.#recorded.set(`${command} ${framebuffer} ${attachment}`, image);
    }
    let last = -1;
    this.#lastUpload = Int32Array.from(capture.commands, ({ name }, id) =>
      functions.get(name)?.writes?.includes('targetTexture') ? (last = id) : last,
    );
  }

  /** The colour attachments just after a command. -1 is the start. */
  visualState(id: number): Group {
    const analysis = analyse(this.#capture);
    const { framebuffer, attachments, incomplete } = analysis.targetOf(id);
    const isCanvas = framebuffer === DefaultObject.framebuffer;
    const suffix = this.#capture.context.version === 1 ? '_WEBGL' : '';
    const describe = (attached: AttachedImage): Group => {
      const { object, target, level, layer, attachment } = attached;
      const replayed = this.#provider?.picture(
        this.#capture,
        id,
        isCanvas ? { object } : { object, target, level, layer },
      );
      const isEnd = isCanvas && id === this.#capture.commands.length - 1;
      const image =
        replayed ??
        this.#recorded.get(`${id} ${framebuffer} ${attachment}`) ??
        (isEnd ? this.#capture.finalImage : undefined);
      return {
        attachmentName: isCanvas ? 'Canvas COLOR_ATTACHMENT' : enumName(attachment) + suffix,
        src: (image && urlOf(image)) || null,
        textureCubeMapFace: cubeFaces.includes(target) ? enumName(target) : null,
        textureLayer: layer,
      };
    };
    const Attachments = incomplete ? [] : attachments.filter(({ aspect }) => aspect === 'color').map(describe);
    if (isCanvas) return { Attachments, FrameBuffer: null };
    const FrameBuffer = this.#mentions.object(analysis.stateAfter(id), framebuffer);
    return { Attachments, FrameBuffer, FrameBufferStatus: enumName(incomplete?.status ?? GL.FRAMEBUFFER_COMPLETE) };
  }

  /** A picture of each face, or of a layered texture's first layer. Undefined where nothing makes pictures. */
  previews(id: number, { texture, target, image }: TextureDetails): Group | undefined {
    if (!this.#provider || texture === undefined || !image) return undefined;
    // Within a pass, what draws sample changes only by an upload, so one picture serves them all.
    const epoch = `${analyse(this.#capture).passOf(id)?.index} ${this.#lastUpload[id]}`;
    if (epoch !== this.#previews.epoch) this.#previews = { epoch, urls: new Map() };
    const { urls } = this.#previews;
    const previews: Group = {};
    for (const face of imageTargets(target)) {
      const address: PictureAddress = { object: texture, target: face, level: image.level };
      const key = `${texture} ${face} ${image.level}`;
      if (!urls.has(key)) {
        const pixels = this.#provider.picture(this.#capture, id, address);
        urls.set(key, pixels && urlOf(pixels));
      }
      if (urls.get(key)) previews[isLayered(target) ? '3D Layer 0' : enumName(face)] = urls.get(key);
    }
    return previews;
  }
}

/** A PNG cannot be empty. */
function urlOf(image: RecordedPicture['image']): string | undefined {
  return 'rgba' in image && image.rgba.length === 0 ? undefined : dataUrl(image);
}
