import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { objectName } from '../../analysis/names.ts';
import type { Capture, Pixels } from '../../capture/model.ts';
import { formatOf } from '../../gl/formats.ts';
import type { ImageShape } from '../../gl/state/types.ts';
import { toPixels } from '../../readback/display.ts';
import { fitWithin } from '../../readback/surface.ts';
import { layerOf, shrink } from '../../readback/texels.ts';
import { resourcesOf } from './findings.ts';
import { PictureLink } from './picture-link.tsx';
import { Picture } from './picture.tsx';
import { Urgency } from './replay/client.ts';
import { useSession } from './session.ts';

interface ImagePreviewProps {
  command: number;
  /** A texture or a renderbuffer, and the image of it to show. */
  object: number;
  image: ImageShape | undefined;
  maxSize: number;
  class?: string;
  /** Makes it lead to the Textures tab. */
  links?: boolean;
}

/** An image just after a command. With no replay it falls back on the recorded contents, while those still hold. */
export function ImagePreview({ command, object, image, maxSize, class: className, links }: ImagePreviewProps): VNode {
  const session = useSession();
  const isOff = session.replay.off.value !== undefined;
  const writes = isOff ? session.keep(resourcesOf).value.value?.[object]?.writes : undefined;
  const isAsRecorded = writes !== undefined && !(writes[0] <= command);
  const recorded = useMemo(
    () => (isAsRecorded && image ? recordedContents(session.capture, object, image, maxSize) : undefined),
    [isAsRecorded, object, image, maxSize],
  );
  const picture = (
    <Picture
      class={className}
      label={objectName(session.capture, object)}
      recorded={recorded}
      request={image && { command, address: { object, target: image.target, level: image.level }, maxSize }}
      urgency={Urgency.InView}
      reason="It has no storage."
    />
  );
  return links && image ? <PictureLink to={{ object, command }}>{picture}</PictureLink> : picture;
}

function recordedContents(capture: Capture, object: number, shape: ImageShape, maxSize: number): Pixels | undefined {
  const image = capture.objects[object]?.images?.find(
    ({ target, level }) => target === shape.target && level === shape.level,
  );
  const aspect = image?.contents?.color ? 'color' : 'depth';
  const [texels, format] = [image?.contents?.[aspect], image && formatOf(image)];
  return texels && format && toPixels(shrink(layerOf(texels, 0), fitWithin(texels, maxSize)), format, aspect);
}
