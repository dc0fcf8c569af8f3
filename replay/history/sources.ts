/** Where a draw's or a blit's colour came from. */
import { objectsBehind, writtenImages } from '../../analysis/access.ts';
import { orNothing, type FrameAnalysis } from '../../analysis/frame.ts';
import { GL } from '../../gl/constants.ts';
import { samplerInputs } from '../../gl/state/draw-inputs.ts';
import { attachmentsOf, readAttachment, type AttachedImage } from '../../gl/state/framebuffers.ts';
import { boundFramebuffer } from '../../gl/state/lookup.ts';
import { baseImage } from '../../gl/state/textures.ts';
import { paints } from '../../gl/table/index.ts';
import type { Aspect } from '../../readback/surface.ts';
import { findDraw } from '../probe/draw.ts';
import type { ImageAddress } from '../replayer.ts';
import type { PixelSource } from './types.ts';

const writersOfFrames = new WeakMap<FrameAnalysis, Map<number, number[]>>();

/** The commands that write an object's contents, in order. */
export function writersOf(analysis: FrameAnalysis, object: number): number[] {
  let writers = writersOfFrames.get(analysis);
  if (!writers) {
    writersOfFrames.set(analysis, (writers = new Map<number, number[]>()));
    for (const id of analysis.capture.commands.keys()) {
      const call = analysis.callOf(id);
      if (!call?.spec.writes || call.spec.op === 'invalidate') continue;
      const state = analysis.stateBefore(id);
      const written = orNothing(() =>
        paints(call.spec)
          ? writtenImages(state, call).map((image) => image.object)
          : objectsBehind(state, call, call.spec.writes),
      );
      for (const each of new Set(written)) {
        if (!writers.has(each)) writers.set(each, []);
        writers.get(each)?.push(id);
      }
    }
  }
  return writers.get(object) ?? [];
}

function addressOf({ object, target, level, layer, aspect }: AttachedImage): ImageAddress {
  return { object, target, level, layer, aspect };
}

function sourceAt(analysis: FrameAnalysis, command: number, address: ImageAddress): PixelSource {
  const earlier = writersOf(analysis, address.object).filter((id) => id < command);
  // Making mips changes nothing in the level that is shown.
  const writtenBy = earlier.findLast(
    (id) => analysis.callOf(id)?.spec.op !== 'generateMipmap' && !analysis.rejection(id),
  );
  if (writtenBy === undefined) return { address };
  const pass = paints(analysis.callOf(writtenBy)?.spec) ? analysis.passOf(writtenBy) : undefined;
  const painted = pass?.target.attachments.find(({ object }) => object === address.object);
  return {
    address: painted && address.aspect === undefined ? addressOf(painted) : address,
    writtenBy,
    pass: pass?.index,
  };
}

export function sourcesOf(analysis: FrameAnalysis, command: number, aspect: Aspect): PixelSource[] {
  const state = analysis.stateBefore(command);
  if (analysis.callOf(command)?.spec.op === 'blit') {
    const framebuffer = boundFramebuffer(state, GL.READ_FRAMEBUFFER);
    const read =
      aspect === 'color'
        ? readAttachment(state, framebuffer)
        : attachmentsOf(state, framebuffer).find((each) => each.aspect === aspect);
    return read ? [sourceAt(analysis, command, addressOf(read))] : [];
  }
  const draw = findDraw(analysis.capture, command);
  return (draw ? samplerInputs(state, draw.program, draw.link) : []).flatMap(({ uniform, texture }) => {
    const image = texture === undefined ? undefined : baseImage(state, texture);
    if (texture === undefined || !image) return [];
    return { uniform, ...sourceAt(analysis, command, { object: texture, target: image.target, level: image.level }) };
  });
}
