import type { VNode } from 'preact';
import type { Size } from '../../readback/surface.ts';
import type { ImageAddress } from '../../replay/replayer.ts';
import { passName } from '../session/attachments.ts';
import { Link } from '../session/links.tsx';
import { useSession } from '../session/session.ts';
import { hasSameShape, imageName, placeOfImage, placeOfImageAt, type Point } from './shown-image.ts';

interface SourceLinkProps {
  /** An image that `reader` samples, and the last command to write it before that. */
  address: ImageAddress;
  reader: number;
  writtenBy?: number;
  /** The picked pixel, and the size of the picture that it is in. */
  from?: Point & Size;
}

/** Leads to an image as the pass that wrote it left it. In a picture of the same shape, the same place stays picked. */
export function SourceLink({ address, reader, writtenBy, from }: SourceLinkProps): VNode {
  const session = useSession();
  const { capture, analysis } = session;
  const name = imageName(capture, address.object);
  if (writtenBy === undefined) return <Link to={{ ...placeOfImage(address), command: reader }}>{name}</Link>;

  const pass = analysis.passOf(writtenBy);
  const painted = pass?.paints.includes(writtenBy) ? pass : undefined;
  const to = placeOfImageAt(session, address, writtenBy);
  const size = painted?.target;
  if (from && size && hasSameShape(size, from)) {
    to.x = Math.floor(((from.x + 0.5) * size.width) / from.width);
    to.y = Math.floor(((from.y + 0.5) * size.height) / from.height);
  }
  const writer = painted ? `pass ${painted.index + 1}` : `${writtenBy} ${capture.commands[writtenBy].name}`;
  return (
    <Link to={to} title={`Go to command ${writtenBy}${painted ? `, in ${passName(session, painted)}` : ''}`}>
      {`${name}, written by ${writer}`}
    </Link>
  );
}
