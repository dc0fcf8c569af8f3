/**
 * Copy on write. What a capture still has to read stays in the page's own objects; before each call, this secures
 * whatever that call would change. It works during the frame and after it, until everything is read.
 */
import { GL } from '../../gl/constants.ts';
import { indexedSlot, uniformSlot } from '../../gl/state/slots.ts';
import { CallArguments } from '../../gl/table/arguments.ts';
import type { Resource } from '../../gl/table/spec.ts';
import { aspectAt, resourceOf } from '../../readback/bindings.ts';
import { isTexture } from '../../readback/surface.ts';
import { feedbackBuffers, replacesWholeBuffer } from '../tracking/buffers.ts';
import type { Call, TrackedContext } from '../tracking/context.ts';
import { finishState, piecesAt, type Catalog, type Entry } from './catalog.ts';
import { clearReaches, isInMask, pointsReplaced } from './clears.ts';
import type { Piece } from './piece.ts';
import { secureProgramSlot } from './programs.ts';
import { screenPoints, type Target, type Targets } from './targets.ts';

interface Held {
  point: number;
  entry: Entry;
  piece: Piece;
}

export class Keeper {
  /** After the frame nothing new is noted, and nothing that is left can be dropped. */
  isRecording = true;
  readonly #catalog: Catalog;
  readonly #context: TrackedContext;
  readonly #targets: Targets;
  readonly #atRisk = new WeakMap<Target, Held[]>();

  constructor(catalog: Catalog, targets: Targets) {
    this.#catalog = catalog;
    this.#context = catalog.context;
    this.#targets = targets;
  }

  before({ spec, args: values }: Call): void {
    if (spec.op === 'uniform') return this.#beforeUniform(values[0]);
    if (spec.op === 'delete') return this.#beforeDelete(values[0]);
    if (spec.op === 'loseContext') return this.#catalog.backlog.finishNow();
    if (!spec.reads && !spec.writes && !spec.changes) return;
    const args = new CallArguments(spec, values, this.#context.version);
    for (const resource of spec.reads ?? []) this.#beforeRead(resource, args);
    for (const resource of spec.writes ?? []) this.#beforeWrite(resource, args);
    if (spec.changes) this.#beforeChange(spec.changes, args);
  }

  /** Drops what the frame turned out not to need. Textures stay, to be looked at; renderbuffers cannot be sampled. */
  endFrame(): void {
    this.isRecording = false;
    for (const { pieces } of this.#catalog.entries) {
      for (const piece of pieces) {
        if (piece.wanted && piece.surface.object === null) piece.secure();
        else if (!piece.wanted && (!isTexture(piece.surface) || piece.aspect === 'stencil')) piece.drop();
      }
    }
  }

  #entry(object: unknown): Entry | undefined {
    return this.isRecording ? this.#catalog.see(object) : this.#catalog.find(object);
  }

  #beforeUniform(location: unknown): void {
    const known = this.#context.locations.get(location as object);
    const entry = this.#entry(known?.program.deref());
    if (known && entry) secureProgramSlot(entry, uniformSlot(known.name.replace(/\[\d+\]$/, '')));
  }

  #beforeDelete(object: unknown): void {
    const entry = this.#entry(object);
    if (entry) {
      finishState(entry);
      entry.bytes?.secure();
      for (const piece of entry.pieces) piece.secure();
    }
    this.#targets.forget();
  }

  #beforeChange(resource: Resource, args: CallArguments): void {
    const { op } = args.spec;
    if (resource === 'vertexArray') return;
    // Now, since nothing can read these buffers until it has ended.
    if (op === 'beginFeedback') return this.#secureFeedback();
    if (resource === 'targetFramebuffer') this.#targets.forget();
    const entry = this.#entry(resourceOf(this.#context.device, resource, args));
    if (!entry) return;
    if (op === 'uniformBlockBinding')
      secureProgramSlot(entry, indexedSlot('UNIFORM_BLOCK_BINDING', args.number('uniformBlockIndex')));
    else if (entry.tracked.kind !== 'program' || op === 'linkProgram') finishState(entry);
  }

  #beforeRead(resource: Resource, args: CallArguments): void {
    if (!this.isRecording) return;
    if (resource === 'drawInputs') return void this.#catalog.drawCount++;
    if (resource !== 'readFramebuffer') {
      const bytes = this.#entry(resourceOf(this.#context.device, resource, args))?.bytes;
      return void (bytes && (bytes.wanted = true));
    }
    const target = this.#targets.boundTo(this.#context.version === 2 ? GL.READ_FRAMEBUFFER : GL.FRAMEBUFFER);
    for (const { point, piece } of this.#heldBy(target)) if (isInMask(args, point)) piece.wanted = true;
  }

  #beforeWrite(resource: Resource, args: CallArguments): void {
    if (resource === 'transformFeedback') return;
    if (resource === 'drawFramebuffer') return this.#beforePaint(args);
    if (resource === 'targetFramebuffer') {
      // What is invalidated becomes undefined, so it matters only if it was read before.
      const held = this.#heldBy(this.#targets.boundTo(args.number('target')));
      return held.filter((each) => this.#mayBeRead(each)).forEach(({ piece }) => piece.secure());
    }
    const entry =
      resource === 'drawingBuffer' ? undefined : this.#entry(resourceOf(this.#context.device, resource, args));
    if (!entry) return;
    const { bytes } = entry;
    const isUnread = this.isRecording && !bytes?.wanted && this.#catalog.drawCount === entry.drawsBefore;
    if (bytes && isUnread && replacesWholeBuffer(this.#context, args, entry.tracked)) bytes.drop();
    else bytes?.secure();
    // A new shape for one image can make the others unreadable.
    const isPartial = args.has('xoffset');
    for (const piece of entry.pieces) {
      if (!isPartial || piece.surface.image.level === args.number('level')) piece.secure();
    }
  }

  #beforePaint(args: CallArguments): void {
    const target = this.#targets.boundTo(GL.FRAMEBUFFER);
    const held = this.#heldBy(target).filter(({ point }) => this.#paintReaches(args, point));
    if (!target || held.length === 0) return;
    const isClear = args.spec.op === 'clear' || args.spec.op === 'clearBuffer';
    const mayDrop = isClear && held.some((each) => !this.#mayBeRead(each));
    const replaced = mayDrop ? pointsReplaced(this.#context, args, this.#targets.destinationsOf(target)) : [];
    for (const each of held) {
      if (replaced.includes(each.point) && !this.#mayBeRead(each)) each.piece.drop();
      else each.piece.secure();
    }
  }

  #paintReaches(args: CallArguments, point: number): boolean {
    if (args.spec.op === 'blit') return isInMask(args, point);
    if (args.spec.op !== 'draw') return clearReaches(args, point);
    const aspect = aspectAt(point);
    return aspect === 'color' || this.#context.raw.isEnabled(aspect === 'depth' ? GL.DEPTH_TEST : GL.STENCIL_TEST);
  }

  #mayBeRead({ entry, piece }: Held): boolean {
    const mayBeSampled =
      isTexture(piece.surface) && piece.aspect !== 'stencil' && this.#catalog.drawCount > entry.drawsBefore;
    return piece.wanted || mayBeSampled || !this.isRecording;
  }

  /** The pieces of a framebuffer's attachments that are still at risk. */
  #heldBy(target: Target | undefined): Held[] {
    if (!target) return [];
    const held = (this.#atRisk.get(target) ?? this.#allHeldBy(target)).filter(({ piece }) => piece.isAtRisk);
    this.#atRisk.set(target, held);
    return held;
  }

  #allHeldBy({ framebuffer, attachments }: Target): Held[] {
    if (framebuffer === null) {
      const entry = this.#catalog.screen;
      return screenPoints(this.#context).flatMap((point) =>
        entry.pieces.filter(({ aspect }) => aspect === aspectAt(point)).map((piece) => ({ point, entry, piece })),
      );
    }
    return attachments.flatMap((attachment) => {
      const entry = this.#entry(attachment.object);
      return entry ? piecesAt(entry, attachment).map((piece) => ({ point: attachment.point, entry, piece })) : [];
    });
  }

  #secureFeedback(): void {
    for (const buffer of feedbackBuffers(this.#context)) {
      const entry = this.#entry(buffer);
      if (entry) entry.tracked.takesFeedback = true;
      entry?.bytes?.secure();
    }
  }
}
