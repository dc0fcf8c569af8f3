/**
 * What an imported capture keeps of its Spector.js file.
 *
 * - `capture.imported`: `spector`, the file with no commands; `logs`, its LOG commands; `objects`, ids by tag.
 * - `command.imported`: `spector`, the command; `textures`, a draw's texture ids by binding slot; `pictures`, for each
 *   of its `VisualState.Attachments`, the index in `capture.pictures` of the picture taken out of it, or null.
 */
import { GL } from '../../gl/constants.ts';
import type { Capture, EncodedPicture, Json } from '../model.ts';
import { sampledTextures, uniformNumbers } from './draw-call.ts';
import { enumOf, isRecord, numberOf, pictureOf, recordOf, recordsOf, textOf, type JsonRecord } from './loose.ts';

function original(imported: Json | undefined): JsonRecord | undefined {
  const { spector } = recordOf(imported);
  return isRecord(spector) ? spector : undefined;
}

export const isImported = (capture: Capture): boolean => original(capture.imported) !== undefined;

/** The file without its commands: `initState`, `endState`, `analyses`, `memory` and so on. */
export const originalFile = (capture: Capture): JsonRecord | undefined => original(capture.imported);

/** A command as the file has it, with `DrawCall`, `BlendState` and so on, but without its attachments' pictures. */
export const originalCommand = (capture: Capture, id: number): JsonRecord | undefined =>
  original(capture.commands[id]?.imported);

/** The status that Spector.js gave the command. Undefined for a command that was not imported. */
export function recordedStatus(capture: Capture, id: number): 0 | 10 | 20 | 30 | 40 | 50 | undefined {
  const command = originalCommand(capture, id);
  return command && (([10, 20, 30, 40, 50] as const).find((status) => status === command.status) ?? 0);
}

/** The numbers of a draw's uniform block members, by the names that they have in the program's link. */
export function recordedBlockValues(capture: Capture, id: number): Map<string, number[]> {
  const members = recordsOf(recordOf(originalCommand(capture, id)?.DrawCall).uniforms);
  return new Map(
    members.flatMap((member) => {
      const numbers = numberOf(member.blockIndice, -1) >= 0 && uniformNumbers(member);
      return numbers ? [[textOf(member.name), numbers]] : [];
    }),
  );
}

export interface RecordedPreview {
  /** The sampler uniform, with `[n]` for an element of an array. */
  uniform: string;
  /** TEXTURE_2D, a cube face, or the target of a layered texture. */
  target: number;
  image: EncodedPicture;
}

/** The previews of the textures that a draw samples. */
export function recordedPreviews(capture: Capture, id: number): RecordedPreview[] {
  return sampledTextures(recordOf(originalCommand(capture, id)?.DrawCall)).flatMap(({ uniform, target, texture }) =>
    Object.entries(recordOf(texture?.visual)).flatMap(([face, url]) => {
      const image = pictureOf(url);
      return image ? [{ uniform, target: enumOf(face) ?? target, image }] : [];
    }),
  );
}

/** The attachment that a picture is of, from its name: `COLOR_ATTACHMENT1` or `Canvas COLOR_ATTACHMENT`. */
export function attachmentOf(name: Json | undefined): number {
  return enumOf(textOf(name)) ?? GL.COLOR_ATTACHMENT0;
}
