/** WebGL objects and other values as Spector.js writes them. */
import type { Capture } from '../../capture/model.ts';
import { detailsKey, locationType, metadataKey, tagKey, typeNameOf } from '../../capture/spector/tags.ts';
import type { State as Group } from '../../capture/spector/types.ts';
import { compressedFormats } from '../../gl/compressed-formats.ts';
import { GL } from '../../gl/constants.ts';
import { enumName } from '../../gl/enum-names.ts';
import { formatOf } from '../../gl/formats.ts';
import type { ImageShape, Link, State } from '../../gl/state/types.ts';
import { isLayered } from '../../gl/targets.ts';
import {
  isFields,
  isObjectRef,
  isOutputRef,
  isTypedArray,
  isUniformRef,
  type UniformRef,
  type Value,
} from '../../gl/values.ts';
import { objectBytes } from '../memory.ts';
import { shaderName } from '../names.ts';

/** Spector.js gives only the length of a longer array. */
const longestArray = 50;

const tag = (typeName: string, id: number): { typeName: string; id: number; displayText: string } => ({
  typeName,
  id,
  displayText: `${typeName} - ID: ${id}`,
});

export class Mentions {
  readonly #capture: Capture;
  readonly #locations = new Map<string, number>();
  readonly #shaderNames = new Map<string, string | undefined>();

  constructor(capture: Capture) {
    this.#capture = capture;
  }

  /** An object's id is the capture's own, so it leads back to the live object. */
  #tagOf(ref: { object: number } | UniformRef): ReturnType<typeof tag> {
    if ('object' in ref) return tag(typeNameOf(this.#capture.objects[ref.object].kind), ref.object);
    const key = `${ref.program} ${ref.uniform}`;
    if (!this.#locations.has(key)) this.#locations.set(key, this.#locations.size);
    return tag(locationType, this.#locations.get(key)!);
  }

  displayText(ref: { object: number } | UniformRef): string {
    return this.#tagOf(ref).displayText;
  }

  object(state: State, id: number | undefined): Group | undefined {
    if (id === undefined) return undefined;
    const [details, { metadata, name }] = [this.#details(state, id), this.#capture.objects[id]];
    const given = metadata ?? (name === undefined ? undefined : { name });
    return {
      [tagKey]: this.#tagOf({ object: id }),
      ...(details && { [detailsKey]: details }),
      ...(given !== undefined && { [metadataKey]: given }),
    };
  }

  location(ref: UniformRef): Group {
    return { [tagKey]: this.#tagOf(ref), [detailsKey]: { name: ref.uniform } };
  }

  /** An argument or a result. `state` is asked only for an object. */
  value(value: Value, state: () => State): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value) || isTypedArray(value)) {
      if (value.length > longestArray) return `Array Length: ${value.length}`;
      return Array.isArray(value) ? value.map((item) => this.value(item, state)) : value.slice();
    }
    if (isObjectRef(value)) return this.object(state(), value.object);
    if (isUniformRef(value)) return this.location(value);
    if (isOutputRef(value)) return `Array Length: ${value.length}`;
    const fields = isFields(value) ? Object.entries(value.fields) : [];
    return Object.fromEntries(fields.map(([key, item]) => [key, this.value(item, state)]));
  }

  shaders(link: Link): Group[] {
    return link.shaders
      .toSorted((a, b) => b.type - a.type)
      .map(({ object, type, source, translated = '' }) => {
        if (!this.#shaderNames.has(source)) this.#shaderNames.set(source, shaderName(source));
        const name =
          this.#capture.objects[object]?.name ??
          this.#shaderNames.get(source) ??
          (type === GL.VERTEX_SHADER ? 'Vertex' : 'Fragment');
        return { COMPILE_STATUS: link.linked, shaderType: enumName(type), name, source, translatedSource: translated };
      });
  }

  #details(state: State, id: number): Group | undefined {
    const facts = state.object(id);
    if (facts?.link) {
      const length = facts.link.shaders.reduce((sum, { source }) => sum + source.length, 0);
      return { programStatus: programStatus(facts.link), shaders: this.shaders(facts.link), length };
    }
    if (facts?.target !== undefined && facts.kind === 'buffer') {
      return { target: enumName(facts.target), length: objectBytes(state, id), usage: state.getOf(id, 'BUFFER_USAGE') };
    }
    const image = facts?.kind === 'framebuffer' ? undefined : facts?.images.findLast(({ level }) => level === 0);
    if (!image) return undefined;
    const { target, internalFormat, width, height, depth, samples = 0 } = image;
    const shape = { target: enumName(target), internalFormat, width, height, ...(isLayered(target) && { depth }) };
    const length = objectBytes(state, id);
    if (target === GL.RENDERBUFFER) return { ...shape, length, samples };
    return { ...shape, ...uploadFormat(image), length, isCompressed: compressedFormats.has(internalFormat) };
  }
}

export function programStatus(link: Link | undefined): Group {
  // Asking would validate the page's program. Few pages do, so Spector.js nearly always says false too.
  return { LINK_STATUS: link?.linked ?? false, VALIDATE_STATUS: false };
}

/** The `format` and `type` of an upload to the image. */
export function uploadFormat(image: ImageShape): { format: number; type: number } | undefined {
  const format = formatOf(image);
  return format && { format: format.format, type: image.type ?? format.types[0] };
}

/** What Spector.js says of a texture's image, in attachments and in uniforms alike. */
export function imageFields(image: ImageShape | undefined): Group {
  if (!image) return {};
  const upload = image.target === GL.RENDERBUFFER ? undefined : uploadFormat(image);
  return {
    ...(upload && { textureType: enumName(upload.type), format: enumName(upload.format) }),
    internalFormat: enumName(image.internalFormat),
    width: image.width,
    height: image.height,
    ...(isLayered(image.target) && { depth: image.depth }),
  };
}
