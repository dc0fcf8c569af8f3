/** A pixel's history, with its objects and commands named for people. */
import { analyse } from '../../analysis/frame.ts';
import { givenName, objectName } from '../../analysis/names.ts';
import type { Capture } from '../../capture/model.ts';
import type { Progress } from '../../capture/slices.ts';
import { GL } from '../../gl/constants.ts';
import { cubeFaces } from '../../gl/targets.ts';
import { DefaultObject } from '../../gl/values.ts';
import type { Aspect } from '../../readback/surface.ts';
import { pixelHistory } from '../../replay/history/history.ts';
import { findDraw } from '../../replay/probe/draw.ts';
import type { PixelEvent, PixelSource } from '../../replay/history/types.ts';
import type { ImageAddress, Replayer } from '../../replay/replayer.ts';

export interface PixelQuery {
  x: number;
  y: number;
  /** The last command to look at. */
  at?: number;
  /** An id or a name. By default the canvas. */
  object?: string;
  aspect?: Aspect;
  level?: number;
  /** A layer, or a cube's face. */
  layer?: number;
}

export type ImageQuery = Omit<PixelQuery, 'x' | 'y' | 'at'>;

export interface NamedEvent extends PixelEvent {
  /** The function that was called. */
  name: string;
  program?: string;
  sources: (PixelSource & { name: string })[];
}

export interface PixelReport {
  x: number;
  y: number;
  image: string;
  events: NamedEvent[];
  notes: string[];
}

function findImage(capture: Capture, text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  const found = [...capture.objects.keys()].filter(
    (id) =>
      ['texture', 'renderbuffer'].includes(capture.objects[id].kind) &&
      [givenName(capture, id), objectName(capture, id)].includes(text),
  );
  if (found.length === 1) return found[0];
  throw new Error(
    found.length === 0
      ? `No texture or renderbuffer is named "${text}".`
      : `Objects ${found.join(', ')} are all named "${text}". Give an id.`,
  );
}

export function addressOf(capture: Capture, { object: text, aspect, level, layer = 0 }: ImageQuery): ImageAddress {
  const object = text === undefined ? DefaultObject.framebuffer : findImage(capture, text);
  const isCube =
    analyse(capture)
      .stateAfter(capture.commands.length - 1)
      .object(object)?.target === GL.TEXTURE_CUBE_MAP;
  if (isCube && layer >= cubeFaces.length) throw new Error(`A cube map has no face ${layer}. They run from 0 to 5.`);
  return isCube ? { object, aspect, level, target: cubeFaces[layer] } : { object, aspect, level, layer };
}

export async function pixelReport(replayer: Replayer, query: PixelQuery, progress: Progress): Promise<PixelReport> {
  const { capture } = replayer;
  const { x, y, at } = query;
  const address = addressOf(capture, query);
  const { events, notes } = await pixelHistory(replayer, { x, y, address, upTo: at }, progress);
  const nameOf = (object: number): string =>
    object === DefaultObject.framebuffer ? 'the canvas' : objectName(capture, object);
  const named = events.map((event): NamedEvent => {
    const program = findDraw(capture, event.command)?.program;
    return {
      ...event,
      name: capture.commands[event.command].name,
      program: program === undefined ? undefined : nameOf(program),
      sources: event.sources.map((source) => ({ ...source, name: nameOf(source.address.object) })),
    };
  });
  return { x, y, image: nameOf(address.object), events: named, notes: [...replayer.lacks, ...notes] };
}
