/**
 * Records an upload from an image, a video or a canvas by making it again, into a texture of our own. That keeps the
 * texels after the browser's decoding, colour conversion, flipping and premultiplying, which no other device would match.
 */
import type { Command, Texels } from '../../capture/model.ts';
import { GL } from '../../gl/constants.ts';
import { formatOf } from '../../gl/formats.ts';
import type { CallArguments } from '../../gl/table/arguments.ts';
import { isLayered } from '../../gl/targets.ts';
import { borrow } from '../../readback/borrow.ts';
import { readImage } from '../../readback/read.ts';
import type { TrackedContext } from '../tracking/context.ts';
import { hasDoubtfulSize, sourceSize } from '../tracking/image-sources.ts';
import { measured } from '../tracking/textures.ts';
import { getImage, type TrackedImage } from '../tracking/tracked.ts';
import {
  addressedTexture,
  checkPixels,
  checkTexImage,
  describedImage,
  type Verdict,
} from '../tracking/upload-checks.ts';
import type { Catalog } from './catalog.ts';

/** The region that a call wrote, as an image in the texture's format, and whether the call can have succeeded. */
function writtenRegion(context: TrackedContext, args: CallArguments): [TrackedImage, Verdict] | undefined {
  const texture = addressedTexture(context, args);
  const region = describedImage(args);
  if (!texture) return undefined;
  if (args.spec.op === 'texImage')
    return texture.immutableLevels ? undefined : [region, checkTexImage(context, args, region)];
  const image = getImage(texture, region.target, region.level);
  const format = image && formatOf(image);
  return (
    format && [
      { ...region, internalFormat: image.internalFormat, type: image.type },
      checkPixels(context, args, format),
    ]
  );
}

export function recordSourceUpload(catalog: Catalog, args: CallArguments, command: Command, id: number): void {
  const { context, backlog } = catalog;
  const { device, raw: gl } = context;
  const source = args.raw('pixels') as TexImageSource;
  const [region, verdict] = (sourceSize(source) && writtenRegion(context, args)) ?? [];
  if (!region || !verdict || Math.min(region.width, region.height, region.depth) <= 0) return;
  if (!catalog.spend(region.width * region.height * region.depth * (formatOf(region)?.bytes ?? 0))) return;

  const target = isLayered(region.target) ? GL.TEXTURE_2D_ARRAY : GL.TEXTURE_2D;
  const object = gl.createTexture();
  let image: TrackedImage = { ...region, target, level: 0 };
  const upload = (): void =>
    borrow(device, (loan) => {
      const size = args.has('width') ? [image.width, image.height, ...(isLayered(target) ? [image.depth] : []), 0] : [];
      loan.bindTexture(target, object);
      const name = isLayered(target) ? 'texImage3D' : 'texImage2D';
      device.call(name, target, 0, image.internalFormat, ...size, args.number('format'), args.number('type'), source);
      if (size.length === 0 && hasDoubtfulSize(source)) image = measured(context, image);
    });
  if (verdict === true) upload();
  else if (!device.attempt(upload)) return gl.deleteTexture(object);

  const read = (): Generator<void, Texels> => readImage(device, { object, image, layer: 0 }, 'color');
  backlog.add(
    { what: 'The uploaded image', command: id },
    read,
    (texels) => (command.uploaded = texels),
    () => gl.deleteTexture(object),
  );
}
