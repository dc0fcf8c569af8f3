/** Which picture stands for a draw, clear or blit. */
import type { AttachedImage, Pass, Target } from '../../analysis/frame.ts';
import { objectName } from '../../analysis/names.ts';
import type { Capture } from '../../capture/model.ts';
import { GL } from '../../gl/constants.ts';
import type { PictureProps } from './picture.tsx';
import { picturesOf } from './pictures.ts';
import type { Session } from './session.ts';

export function attachmentLabel(attachment: number): string {
  if (attachment === GL.DEPTH_ATTACHMENT) return 'Depth';
  return attachment === GL.STENCIL_ATTACHMENT ? 'Stencil' : `Colour ${attachment - GL.COLOR_ATTACHMENT0}`;
}

export function targetName(capture: Capture, target: Target): string {
  return target.framebuffer === 0 ? 'Canvas' : objectName(capture, target.framebuffer);
}

export function passName({ capture }: Session, pass: Pass): string {
  return pass.target.framebuffer === 0 ? targetName(capture, pass.target) : pass.name;
}

export function mainAttachment({ attachments }: Target): AttachedImage | undefined {
  return attachments.find((attached) => attached.drawn) ?? attachments[0];
}

/** The ways to picture an attachment, by default the main one, just after a command. */
export function attachmentPicture(
  session: Session,
  command: number,
  maxSize: number,
  attached?: AttachedImage,
  target: Target = session.analysis.targetOf(command),
): PictureProps {
  const shown = attached ?? mainAttachment(target);
  const recordedHere = session
    .keep(picturesOf)
    .recordedAt(command)
    .filter(({ framebuffer }) => framebuffer === target.framebuffer);
  const recorded = recordedHere.find(({ attachment }) => !shown || attachment === shown.attachment)?.image;
  const label = `${targetName(session.capture, target)} after command ${command}`;
  if (!shown) return { label, recorded, reason: session.capture.noReplay ?? 'The framebuffer has no attachment.' };
  const { object, level, layer, aspect } = shown;
  return {
    label: `${attachmentLabel(shown.attachment)} of ${label}`,
    recorded,
    request: { command, address: { object, target: shown.target, level, layer, aspect }, maxSize },
  };
}
