/** What objects are called, wherever they are shown. */
import type { Capture, GlObject, Json, ProgramLink } from '../capture/model.ts';
import { DefaultObject, isObjectRef, type ObjectKind } from '../gl/values.ts';

const defaultIds = new Set<number>(Object.values(DefaultObject));

/** `vertexArray` as people say it: "vertex array". */
export function kindName(kind: ObjectKind): string {
  return kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

/** The page's name for the object, else its `SHADER_NAME`, else its kind and id: "Texture 12". */
export function objectName(capture: Capture, id: number): string {
  const object: GlObject | undefined = capture.objects[id];
  if (!object) return `Unknown object ${id}`;
  const kind = kindName(object.kind);
  if (defaultIds.has(id)) return `Default ${kind}`;
  return givenName(capture, id) ?? `${kind[0].toUpperCase()}${kind.slice(1)} ${id}`;
}

/** The object inside a sentence: `texture "albedo"`, `texture 12` or `the default framebuffer`. */
export function objectPhrase(capture: Capture, id: number): string {
  const object: GlObject | undefined = capture.objects[id];
  if (!object) return `object ${id}`;
  if (defaultIds.has(id)) return `the default ${kindName(object.kind)}`;
  const name = givenName(capture, id);
  return `${kindName(object.kind)} ${name === undefined ? id : `"${name}"`}`;
}

/** The name that the page or the shader source gave, if any. */
export function givenName(capture: Capture, id: number): string | undefined {
  const object: GlObject | undefined = capture.objects[id];
  if (!object) return undefined;
  const name = object.name || metadataName(object.metadata);
  if (name || (object.kind !== 'program' && object.kind !== 'shader')) return name;
  const link = object.link ?? firstLinks(capture).get(id);
  if (link) return nameOfLink(link);
  return object.source === undefined ? undefined : shaderName(object.source);
}

function metadataName(metadata: Json | undefined): string | undefined {
  if (typeof metadata !== 'object' || metadata === null || Array.isArray(metadata)) return undefined;
  const name = [metadata.name, metadata.id].find(
    (value) => typeof value === 'number' || (value && typeof value === 'string'),
  );
  return name === undefined ? undefined : String(name);
}

/** The value of a source's `SHADER_NAME` or `SHADER_NAME_B64` define. */
export function shaderName(source: string): string | undefined {
  for (const [, isEncoded, rest] of source.matchAll(/^[ \t]*#[ \t]*define[ \t]+SHADER_NAME(_B64)?[ \t]+(.*)/gm)) {
    // Two slashes are good base64, so there only a space can end the value.
    const name = isEncoded ? decodeBase64(rest.split(/\s/)[0]) : rest.split(/\s\/[/*]/)[0].trim();
    if (name) return name;
  }
  return undefined;
}

function decodeBase64(text: string): string | undefined {
  try {
    return new TextDecoder().decode(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)));
  } catch {
    return undefined;
  }
}

const namesOfLinks = new WeakMap<ProgramLink, string | undefined>();

function nameOfLink(link: ProgramLink): string | undefined {
  if (!namesOfLinks.has(link)) {
    const byStage = link.shaders.toSorted((a, b) => b.type - a.type);
    const names = byStage.flatMap((shader) => shaderName(shader.source) ?? []);
    // Babylon.js puts the stage first, and PixiJS last.
    const withoutStage = names.map((name) => name.replace(/^(vertex|fragment):|-(vertex|fragment)(?=(-\d+)?$)/, ''));
    const distinct = [...new Set(names.length > 1 && names[0] !== names[1] ? withoutStage : names)];
    namesOfLinks.set(link, distinct.join(' / ') || undefined);
  }
  return namesOfLinks.get(link);
}

const linksOfCaptures = new WeakMap<Capture, Map<number, ProgramLink>>();

/** A program made during the frame has its sources only in the command that linked it. */
function firstLinks(capture: Capture): Map<number, ProgramLink> {
  let links = linksOfCaptures.get(capture);
  if (links) return links;
  linksOfCaptures.set(capture, (links = new Map()));
  for (const { link, args } of capture.commands) {
    if (link && isObjectRef(args[0]) && !links.has(args[0].object)) links.set(args[0].object, link);
  }
  return links;
}
