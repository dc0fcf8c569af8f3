import { GL } from '../../gl/constants.ts';
import { bindingTarget } from '../../gl/targets.ts';
import { DefaultObject, type ObjectKind } from '../../gl/values.ts';
import type { GlObject, Json } from '../model.ts';
import { imagesOf } from './draw-call.ts';
import { countOf, enumOf, isRecord, recordOf, type JsonRecord } from './loose.ts';
import { detailsKey, kindsByTypeName, metadataKey, tagOf } from './tags.ts';

/** The objects of a Spector.js file, gathered from wherever it mentions them. */
export class ObjectTable {
  readonly objects: GlObject[] = Object.keys(DefaultObject).map((kind) => ({ kind: kind as ObjectKind, state: {} }));
  /** Object ids by the keys of their tags. */
  readonly ids = new Map<string, number>();
  readonly #described = new Set<number>();

  add(object: GlObject): number {
    return this.objects.push(object) - 1;
  }

  /** The id of a tagged object; undefined for any other value. */
  idOf(value: Json | undefined): number | undefined {
    const tag = tagOf(value);
    const kind = tag && kindsByTypeName.get(tag.typeName);
    if (!tag || !kind) return undefined;
    const id = this.ids.get(tag.key) ?? this.add({ kind, state: {} });
    this.ids.set(tag.key, id);

    const object = this.objects[id];
    const { [metadataKey]: metadata, [detailsKey]: details } = recordOf(value);
    if (metadata !== undefined && metadata !== null) {
      object.metadata = metadata;
      const { name, id: ownId } = recordOf(metadata);
      const given = [name, ownId].find((item) => typeof item === 'number' || (typeof item === 'string' && item));
      if (given !== undefined) object.name = String(given);
    }
    if (isRecord(details) && object.createdBy === undefined && !this.#described.has(id)) {
      this.#described.add(id);
      describe(object, details);
    }
    return id;
  }

  /** Takes in every object that is mentioned anywhere in the value. */
  gather(value: Json | undefined): void {
    if (typeof value !== 'object' || value === null || this.idOf(value) !== undefined) return;
    for (const item of Object.values(value)) this.gather(item);
  }
}

function describe(object: GlObject, details: JsonRecord): void {
  const target = enumOf(details.target);
  if (object.kind === 'renderbuffer') object.images = imagesOf(GL.RENDERBUFFER, details);
  if (target === undefined) return;
  if (object.kind === 'buffer') {
    object.target = target;
    object.state = { BUFFER_SIZE: countOf(details.length), BUFFER_USAGE: enumOf(details.usage) ?? GL.STATIC_DRAW };
  } else if (object.kind === 'texture') {
    object.target = bindingTarget(target);
    object.images = imagesOf(object.target, details);
  }
}
