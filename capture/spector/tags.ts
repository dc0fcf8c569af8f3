/** How Spector.js writes a WebGL object. */
import { objectKinds, type ObjectKind } from '../../gl/values.ts';
import type { Json } from '../model.ts';
import { recordOf } from './loose.ts';

export const tagKey = '__SPECTOR_Object_TAG';
export const detailsKey = '__SPECTOR_Object_CustomData';
export const metadataKey = '__SPECTOR_Metadata';
export const locationType = 'WebGLUniformLocation';

export function typeNameOf(kind: ObjectKind): string {
  return `WebGL${kind[0].toUpperCase()}${kind.slice(1)}${kind === 'vertexArray' ? 'Object' : ''}`;
}

export const kindsByTypeName: ReadonlyMap<string, ObjectKind> = new Map(
  objectKinds.map((kind) => [typeNameOf(kind), kind]),
);

export interface Tag {
  typeName: string;
  /** Unique in a file, since ids count within each type. */
  key: string;
  id: number;
}

export function tagOf(value: Json | undefined): Tag | undefined {
  const { typeName, id } = recordOf(recordOf(value)[tagKey]);
  return typeof typeName === 'string' && typeof id === 'number'
    ? { typeName, id, key: `${typeName} ${id}` }
    : undefined;
}
